/** Where `current` lacks or contradicts something of `pinned`. Objects may gain members; lists keep their length. */
export function losses(pinned, current, path = '') {
  if (pinned === undefined) return [];
  if (current === undefined) return [`${path} is gone`];
  const changed = [`${path} was ${JSON.stringify(pinned)}, and is ${JSON.stringify(current)}`];
  if (!isComposite(pinned) || !isComposite(current)) return pinned === current ? [] : changed;
  if (Array.isArray(pinned) !== Array.isArray(current)) return changed;
  if (Array.isArray(pinned) && pinned.length !== current.length) return changed;
  return Object.entries(pinned).flatMap(([name, value]) => losses(value, current[name], `${path}/${name}`));
}

/** Runs `compare` on each member that is still there, and reports the others. */
export function eachMember(pinned = {}, current = {}, path, compare) {
  return Object.entries(pinned).flatMap(([name, value]) =>
    name in current ? compare(value, current[name], `${path}/${name}`) : [`${path}/${name} is gone`],
  );
}

/** A copy without these members, at any depth. */
export function without(names, value) {
  return JSON.parse(JSON.stringify(value, (name, member) => (names.includes(name) ? undefined : member)));
}

function isComposite(value) {
  return typeof value === 'object' && value !== null;
}

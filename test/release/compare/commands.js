import { eachMember, losses } from './subset.js';

/** What a script that calls the pinned commands would miss. */
export function commandLosses(pinned, current) {
  return eachMember(pinned, current, '', (before, now, path) => [
    ...argumentLosses(before.arguments, now.arguments, path),
    ...eachMember(before.flags, now.flags, path, flagLosses),
  ]);
}

/** Arguments go by position, so their names are free. */
function argumentLosses(before, now, path) {
  const required = (list) => list.filter((argument) => argument.startsWith('<')).length;
  if (now.length < before.length) return [`${path} takes fewer arguments`];
  return required(now) > required(before) ? [`${path} requires more arguments`] : [];
}

function flagLosses({ choices, ...before }, now, path) {
  const found = losses(before, now, path);
  if (!now.choices) return found;
  if (!choices) return [...found, `${path} is newly limited to choices`];
  const gone = choices.filter((choice) => !now.choices.includes(choice));
  return [...found, ...gone.map((choice) => `${path} no longer takes ${choice}`)];
}

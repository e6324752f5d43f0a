import { variantsOf } from './schema-variants.js';
import { eachMember, losses } from './subset.js';

const lowerLimits = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];
const upperLimits = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];

/**
 * What a client of the pinned schema would miss. `sides` has both documents and says whether the client sends
 * the value. A request may come to take more types, but a response must not come to give more.
 */
export function schemaLosses(pinned = {}, current = {}, path, sides) {
  const before = variantsOf(pinned, sides.pinned);
  const now = variantsOf(current, sides.current);
  const found = before.flatMap((variant) => {
    const matches = now.filter((other) =>
      sides.isRequest ? covers(other, variant) : covers(variant, other),
    );
    const isNeverNull = !sides.isRequest && variant.type === 'null';
    if (matches.length === 0)
      return isNeverNull ? [] : [`${path} is no longer ${variant.type ?? 'anything'}`];
    const candidates = matches.map((match) => variantLosses(variant, match, path, sides));
    return candidates.sort((a, b) => a.length - b.length)[0];
  });
  if (sides.isRequest) return found;
  const added = now.filter((variant) => !before.some((other) => covers(other, variant)));
  return [...found, ...added.map(({ type }) => `${path} can now be ${type ?? 'anything'}`)];
}

function covers(wide, narrow) {
  return !wide.type || wide.type === narrow.type || (wide.type === 'number' && narrow.type === 'integer');
}

function variantLosses(before, now, path, sides) {
  const descend = (pinned, current, where) => schemaLosses(pinned, current, where, sides);
  const goneValues = now.enum ? missing(before.enum, now.enum) : [];
  return [
    ...goneValues.map((value) => `${path} has lost the value ${value}`),
    ...(sides.isRequest ? requestLosses(before, now, path) : responseLosses(before, now, path)),
    ...eachMember(before.properties, now.properties, path, descend),
    ...(before.items ? descend(before.items, now.items, `${path}[]`) : []),
  ];
}

function requestLosses(before, now, path) {
  const tightened = [
    ...lowerLimits.filter((limit) => now[limit] > (before[limit] ?? -Infinity)),
    ...upperLimits.filter((limit) => now[limit] < (before[limit] ?? Infinity)),
    ...['pattern', 'format'].filter((rule) => now[rule] && now[rule] !== before[rule]),
  ];
  if (now.enum && !before.enum) tightened.push('enum');
  if (now.additionalProperties === false && before.additionalProperties !== false) {
    tightened.push('additionalProperties');
  }
  return [
    ...tightened.map((rule) => `${path} has a stricter ${rule}`),
    ...missing(now.required, before.required).map((name) => `${path}/${name} is newly required`),
    ...losses(before.default, now.default, `${path}/default`),
  ];
}

function responseLosses(before, now, path) {
  return [
    ...missing(before.required, now.required).map((name) => `${path}/${name} may now be absent`),
    ...losses(before.format, now.format, `${path}/format`),
  ];
}

function missing(wanted = [], present = []) {
  return wanted.filter((item) => !present.includes(item));
}

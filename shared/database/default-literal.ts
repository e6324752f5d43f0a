import type { Literal } from '../mapping/live-table.js';

const number = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const text = /^N?'((?:[^']|'')*)'$/s;

/** Layers that an engine puts around a constant: parentheses, and the casts of SQL Server and Babelfish. */
const wrappers = [
  /^\((.*)\)$/s,
  /^CAST\((.*) AS [\w ."]+(?:\([\w, ]+\))?[\w ]*\)$/is,
  /^CONVERT\(\[\w+\](?:\([\w, ]+\))?,(.*?)(?:,\(?0\)?)?\)$/is,
];

/** A default without its wrappers. What is left of `(1)+(2)` is no valid SQL, and so matches no constant. */
export function unwrapDefault(definition: string): string {
  const trimmed = definition.trim();
  const inner = wrappers.map((wrapper) => wrapper.exec(trimmed)?.[1]).find((found) => found !== undefined);
  return inner === undefined ? trimmed : unwrapDefault(inner);
}

export function isNullDefault(definition: string): boolean {
  return unwrapDefault(definition).toUpperCase() === 'NULL';
}

/** The value of a default that is a plain number or text. */
export function literalOf(definition: string): Literal | undefined {
  const bare = unwrapDefault(definition);
  if (number.test(bare)) return bare;
  return text.exec(bare)?.[1]?.replaceAll("''", "'");
}

import type { Statement } from './statements.js';

/**
 * Babelfish's OPENJSON leaves escapes such as \" in its strings. So that one statement is right on both engines,
 * the five characters that JSON would escape travel as Unicode noncharacters, which uploads may not hold.
 */
const escaped = '"\\\n\r\t';
const standIns = '\ufdd0\ufdd1\ufdd2\ufdd3\ufdd4';

function nchars(characters: string): string {
  return [...characters].map((character) => `NCHAR(${character.charCodeAt(0)})`).join(' + ');
}

/** Babelfish's OPENJSON cuts every text at this length, so a longer one travels in pieces. */
const pieceLength = 4000;
const pieces = new RegExp(`[^]{1,${pieceLength / 2}}`, 'gu');

function openJson(parameter: string, cells: [name: string, type: string][]): string {
  return `OPENJSON(@${parameter}) WITH (${cells.map(([name, type], index) => `${name} ${type} '$[${index}]'`).join(', ')})`;
}

function isLong(cell: unknown): cell is string {
  return typeof cell === 'string' && cell.length > pieceLength;
}

/** Sends rows as one parameter and reads them as a table. Each row's values are in the order of `columns`. */
export function jsonRows(parameter: string, columns: Record<string, string>, rows: unknown[][]): Statement {
  const json = JSON.stringify(rows);
  const cells = Object.entries(columns);
  const hasLongText = cells.some(
    ([, type], index) => type.endsWith('(max)') && rows.some((row) => isLong(row[index])),
  );
  if (!hasLongText && !json.includes('\\'))
    return { text: openJson(parameter, cells), parameters: { [parameter]: json } };

  const sent = rows.map((row) => [...row]);
  const selected = Object.entries(columns).map(([name, type], index) => {
    const isDisguised = disguise(sent, index);
    const further = splitLongTexts(sent, index, cells.length).map((piece): [string, string] => [
      `${name}_${piece}`,
      type,
    ]);
    cells.push(...further);
    const whole = [`o.${name}`, ...further.map(([piece]) => `o.${piece}`)].join(' + ');
    if (!isDisguised) return further.length > 0 ? `CAST(${whole} AS ${type}) AS ${name}` : whole;
    const restored = `TRANSLATE((${whole}) COLLATE Latin1_General_BIN2, ${nchars(standIns)}, ${nchars(escaped)})`;
    return `CAST(${restored} AS ${type}) COLLATE DATABASE_DEFAULT AS ${name}`;
  });
  return {
    text: `(SELECT ${selected.join(', ')} FROM ${openJson(parameter, cells)} AS o)`,
    parameters: { [parameter]: JSON.stringify(sent) },
  };
}

/** Says whether any cell of the column needed it. */
function disguise(rows: unknown[][], index: number): boolean {
  let isAffected = false;
  for (const row of rows) {
    const cell = row[index];
    if (typeof cell !== 'string') continue;
    row[index] = cell.replace(/["\\\n\r\t]/g, (character) => standIns.charAt(escaped.indexOf(character)));
    isAffected ||= row[index] !== cell;
  }
  return isAffected;
}

/** Leaves each text's first piece in its cell, and puts the others from `firstFree` on. Gives their numbers. */
function splitLongTexts(rows: unknown[][], index: number, firstFree: number): number[] {
  let most = 0;
  for (const row of rows) {
    const cell = row[index];
    if (!isLong(cell)) continue;
    const [first, ...others] = cell.match(pieces) ?? [];
    row[index] = first;
    others.forEach((piece, at) => (row[firstFree + at] = piece));
    most = Math.max(most, others.length);
  }
  // Babelfish reads a cell that is missing as the one in the row above.
  for (const row of rows) for (let at = 0; at < most; at++) row[firstFree + at] ??= '';
  return Array.from({ length: most }, (_, at) => at + 1);
}

/** The same for a single column. */
export function jsonValues(parameter: string, name: string, type: string, values: unknown[]): Statement {
  return jsonRows(
    parameter,
    { [name]: type },
    values.map((value) => [value]),
  );
}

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

/** Sends rows as one parameter and reads them as a table. Each row's values are in the order of `columns`. */
export function jsonRows(parameter: string, columns: Record<string, string>, rows: unknown[][]): Statement {
  const definitions = Object.entries(columns).map(([name, type], index) => `${name} ${type} '$[${index}]'`);
  const table = `OPENJSON(@${parameter}) WITH (${definitions.join(', ')})`;
  const json = JSON.stringify(rows);
  if (!json.includes('\\')) return { text: table, parameters: { [parameter]: json } };

  const affected = new Set<number>();
  const disguise = (cell: unknown, index: number): unknown =>
    typeof cell !== 'string'
      ? cell
      : cell.replace(/["\\\n\r\t]/g, (character) => {
          affected.add(index);
          return standIns.charAt(escaped.indexOf(character));
        });
  const disguised = JSON.stringify(rows.map((row) => row.map(disguise)));

  const selected = Object.entries(columns).map(([name, type], index) => {
    if (!affected.has(index)) return `o.${name}`;
    const restored = `TRANSLATE(o.${name} COLLATE Latin1_General_BIN2, ${nchars(standIns)}, ${nchars(escaped)})`;
    return `CAST(${restored} AS ${type}) COLLATE DATABASE_DEFAULT AS ${name}`;
  });
  return {
    text: `(SELECT ${selected.join(', ')} FROM ${table} AS o)`,
    parameters: { [parameter]: disguised },
  };
}

/** The same for a single column. */
export function jsonValues(parameter: string, name: string, type: string, values: unknown[]): Statement {
  return jsonRows(
    parameter,
    { [name]: type },
    values.map((value) => [value]),
  );
}

import { isSameName } from '../../mapping/live-table.js';
import type { TableName } from '../../mapping/live-table.js';
import { unwrapDefault } from '../default-literal.js';
import type { SequenceRecord } from './table-records.js';

const namePart = /\[((?:[^\]]|\]\])*)\]|"((?:[^"]|"")*)"|([^.]+)/g;

/** The sequence of a default such as `(NEXT VALUE FOR [a].[b])`, or Babelfish's `nextval('a.b')`. */
export function sequenceOf(
  definition: string,
  tableSchema: string,
  known: SequenceRecord[],
): TableName | undefined {
  const bare = unwrapDefault(definition);
  const onSqlServer = /^NEXT VALUE FOR ((?:\.*(?:\[(?:[^\]]|\]\])*\]|\w+\b))+)$/i.exec(bare)?.[1];
  const onBabelfish = /^nextval\('((?:[^']|'')*)'\)$/.exec(bare)?.[1]?.replaceAll("''", "'");
  const [name, schema] = partsOf(onSqlServer ?? onBabelfish ?? '').reverse();
  if (name === undefined) return undefined;

  const namesakes = known.filter((sequence) => isSameName(sequence.name, name));
  const bareMeans = onBabelfish === undefined ? [tableSchema, 'dbo'] : ['dbo'];
  for (const owner of schema === undefined ? bareMeans : [schema]) {
    const found = namesakes.find((sequence) => isSameName(sequence.schema, owner));
    if (found) return found;
  }
  // In its multi-db mode, Babelfish puts the database's name in front of the schema's.
  const prefixed = namesakes.find((sequence) => schema?.endsWith(`_${sequence.schema.toLowerCase()}`));
  return prefixed ?? { schema: schema ?? 'dbo', name };
}

function partsOf(name: string): string[] {
  return [...name.matchAll(namePart)].map(
    ([whole, bracketed, quoted]) =>
      bracketed?.replaceAll(']]', ']') ?? quoted?.replaceAll('""', '"') ?? whole,
  );
}

import { isSameName, isSameTable } from '../live-table.js';
import type { LiveTable, LiveTables, TableName } from '../live-table.js';
import type { Schema } from './references.js';
import { plain, singular } from './words.js';

const prefixes = ['', 'seq', 'sq', 'sequence', 'gen'];
const suffixes = ['', 'seq', 'sq', 'sequence', 'hilo', 'hilosequence'];

/** The sequences that no default draws from. An application calls those itself, as Entity Framework's HiLo does. */
export function looseSequences({ tables, sequences = [] }: LiveTables): TableName[] {
  const inDefaults = tables.flatMap(({ columns }) => columns.flatMap((column) => column.sequence ?? []));
  // Babelfish lists the sequence behind an identity too.
  const behindIdentities = tables.flatMap(({ schema, name, columns }) =>
    columns
      .filter(({ identity }) => identity)
      .map((column) => ({ schema, name: `${name}_${column.name}_seq` })),
  );
  const taken = [...inDefaults, ...behindIdentities];
  return sequences.filter((sequence) => !taken.some((used) => isSameTable(used, sequence)));
}

/** Babelfish gives a sequence's name in lower case, so names are compared whole, and not word by word. */
function isNamedFor(sequence: TableName, table: LiveTable): boolean {
  const key = plain(table.primaryKey.join(' '));
  const nouns = [plain(table.name), singular(plain(table.name))];
  const stems = nouns.flatMap((noun) => [noun, `${noun}id`, `${noun}ids`, `${noun}${key}`]);
  const name = plain(sequence.name);
  return stems.some((stem) =>
    prefixes.some((prefix) => suffixes.some((suffix) => name === prefix + stem + suffix)),
  );
}

/** The one sequence that is named for the table. One in another schema counts if no other table may claim it. */
export function ownSequence({ tables, sequences }: Schema, table: LiveTable): TableName | undefined {
  const named = sequences.filter((sequence) => isNamedFor(sequence, table));
  const beside = named.filter(({ schema }) => isSameName(schema, table.schema));
  const unclaimed = named.filter(
    (sequence) => !tables.some((other) => other !== table && isNamedFor(sequence, other)),
  );
  const [sequence, rival] = beside.length > 0 ? beside : unclaimed;
  return rival ? undefined : sequence;
}

/** The sequences that may serve a table that has no own: all but those that are another's. */
export function possibleSequences(schema: Schema): TableName[] {
  const owned = schema.tables.map((table) => ownSequence(schema, table));
  return schema.sequences.filter((sequence) => !owned.includes(sequence));
}

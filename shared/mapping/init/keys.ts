import type { ColumnWords } from '../file-schema.js';
import type { LiveColumn, LiveTable } from '../live-table.js';
import { holdsText, kindOf } from './column-kinds.js';
import type { Schema } from './references.js';
import { ownSequence } from './sequences.js';
import { guidWords } from './vocabulary.js';
import { plain } from './words.js';

const guidLength = 36;

/** Frameworks keep a GUID as text where the engine has no type for it. */
export function mayBeGuid(column: LiveColumn): boolean {
  if (kindOf(column) === 'guid') return true;
  if (!holdsText(column, guidLength)) return false;
  return (
    plain(column.name) === 'id' || guidWords.appearIn(column.name) || column.type.endsWith(`(${guidLength})`)
  );
}

/** The service fills such a key without being told. */
export function isAutomaticKey(key: LiveColumn): boolean {
  return key.identity !== undefined || key.sequence !== undefined || key.type === 'uniqueidentifier';
}

/** The default may draw from a sequence that the login cannot see, and `max+1` would take that one's numbers. */
export function hasHiddenDefault(key: LiveColumn): boolean {
  return key.hasDefault && key.defaultLiteral === undefined && !isAutomaticKey(key) && !mayBeGuid(key);
}

/** How a key that is not automatic can be made, if it can. */
export function makeKey(schema: Schema, table: LiveTable, key: LiveColumn): ColumnWords | undefined {
  if (mayBeGuid(key)) return { make: 'guid' };
  const isWhole = kindOf(key) === 'integer' || /^(decimal|numeric)\(\d+(,0)?\)$/.test(key.type);
  if (!isWhole || hasHiddenDefault(key)) return undefined;
  const sequence = ownSequence(schema, table);
  return sequence ? { make: 'sequence', from: schema.nameOf(sequence, schema.sequences) } : { make: 'max+1' };
}

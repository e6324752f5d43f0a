import type { LiveColumn, LiveTable } from '../live-table.js';
import { isAuthor } from './bookkeeping.js';
import { isUniqueAlone } from './column-kinds.js';
import type { FieldScope } from './field-scope.js';
import type { Reference, Schema } from './references.js';

/** A table that refers to the product's, and may become a child. */
export interface ChildSite {
  schema: Schema;
  /** The product's table, and its fields. */
  root: LiveTable;
  scope: FieldScope;
  table: LiveTable;
  via: LiveColumn;
}

/** What else a row is about. Its author does not count. */
export function otherReferences({ schema, table, via }: ChildSite): Reference[] {
  return schema.referencesOf(table).filter(({ column }) => column !== via && !isAuthor(column));
}

export function hasOneRow({ table, via }: ChildSite): boolean {
  // An index with a filter may only allow one main photo among many.
  return isUniqueAlone({ ...table, partlyUnique: [] }, via);
}

export function headOf({ schema, table, via }: ChildSite): { table: string; via: string } {
  return { table: schema.nameOf(table), via: via.name };
}

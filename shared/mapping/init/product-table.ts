import { Problem, quote } from '../../problem.js';
import { nearest } from '../../values/nearest.js';
import { findTables, titleOf } from '../live-table.js';
import type { LiveTable } from '../live-table.js';
import { keyOf } from './column-kinds.js';
import type { Schema } from './references.js';

/** The table that the user named, if it can hold products. */
export function findProductTable(schema: Schema, written: string): LiveTable {
  const [table, ...namesakes] = findTables(schema.tables, written);
  if (!table)
    throw new Problem(
      400,
      'unknown_table',
      `There is no table ${quote(written)}. ${suggest(schema, written)}`,
    );
  if (namesakes.length > 0) {
    const names = [table, ...namesakes].map((each) => schema.nameOf(each)).join(', ');
    throw new Problem(
      400,
      'ambiguous_table',
      `${quote(written)} may mean any of ${names}. Name one of them.`,
    );
  }
  if (!keyOf(table)) throw new Problem(400, 'unusable_key', describeKey(table));
  return table;
}

function suggest(schema: Schema, written: string): string {
  if (schema.tables.length === 0) return 'The database has no tables that this login can see.';
  // A schema that was not typed would count as so many mistakes.
  const asTyped = (table: LiveTable): string => (written.includes('.') ? titleOf(table) : table.name);
  const closest = nearest(written, [...new Set(schema.tables.map(asTyped))], 3);
  const tables = closest.flatMap((name) => schema.tables.filter((table) => asTyped(table) === name));
  return `The nearest are ${tables.map((table) => schema.nameOf(table)).join(', ')}.`;
}

function describeKey(table: LiveTable): string {
  const need = "A product's ID is its primary key, which must be one column.";
  if (table.primaryKey.length === 0) return `${titleOf(table)} has no primary key. ${need}`;
  const facts = `The primary key of ${titleOf(table)} is ${table.primaryKey.join(', ')}. ${need}`;
  return `${facts} If the others are the same for all your products, as a tenant is, write a mapping that fixes them in "where".`;
}

import type { Delete, Target, Targets, Update } from '../../../database/changes.js';
import { isFragile } from '../../../database/reading.js';
import { clockColumns, isChild } from '../../../mapping/model.js';
import type { Column, MappedTable } from '../../../mapping/model.js';
import type { StoredRow } from '../../../products/stored-rows.js';
import type { RowUpdate } from '../planned-rows.js';
import { groupBy, toCell } from './inserts.js';

/** Each statement must be compiled, and a chunk's rows could change hundreds of different sets of columns. */
const maxStatements = 8;

function isComparable({ valueType }: Column): boolean {
  return valueType.kind !== 'binary';
}

/** A row is sought by the parts of its key that an index takes as we read them. The others are guarded. */
function locators(mapped: MappedTable): { by: Column[]; alsoBy: Column[] } {
  const via = isChild(mapped) ? [mapped.via] : [];
  const telling = mapped.key.length > 0 ? mapped.key : mapped.columns.filter(isComparable);
  const isSought = ({ valueType }: Column): boolean =>
    mapped.key.length > 0 && ['integer', 'decimal', 'text', 'guid'].includes(valueType.kind);
  const by = [...new Set([...via, ...telling.filter(isSought)])];
  return { by, alsoBy: telling.filter((column) => !by.includes(column)) };
}

function targetOf(row: StoredRow, { by, guards }: Targets, needed: (column: Column) => boolean): Target {
  return {
    key: by.map((column) => row.keyIn(column)),
    was: guards.map((column) => {
      const text = needed(column) ? row.textOf(column) : undefined;
      const cannotBeSentBack = text && row.mapped.unmapped?.includes(column) && isFragile(text);
      return cannotBeSentBack ? undefined : text;
    }),
  };
}

/** Finds rows, and guards no more than that takes. */
export function findingTargets(mapped: MappedTable): {
  targets: Targets;
  targetOf: (row: StoredRow) => Target;
} {
  const { by, alsoBy } = locators(mapped);
  const targets = { table: mapped.table, where: mapped.where, by, guards: alsoBy };
  return { targets, targetOf: (row) => targetOf(row, targets, () => true) };
}

/** Rows that change the same columns share a statement, so a trigger's UPDATE(column) tells the truth about them. */
export function updatesFor(mapped: MappedTable, updates: RowUpdate[]): Update[] {
  const shapeOf = ({ set }: RowUpdate): string => [...set.keys()].map(({ name }) => name).join('\0');
  const groups = [...groupBy(updates, shapeOf).values()].sort((a, b) => b.length - a.length);
  const checks = groups.filter(([first]) => first?.set.size === 0);
  const changing = groups.filter((group) => !checks.includes(group));
  const rarest = changing.splice(maxStatements - 1).flat();
  return [...checks, ...changing, rarest]
    .filter(({ length }) => length > 0)
    .map((group) => updateFor(mapped, group));
}

function unionOf(updates: RowUpdate[]): Pick<RowUpdate, 'set' | 'reliesOn'> {
  const set: RowUpdate['set'] = new Map();
  const reliesOn = new Set<Column>();
  for (const update of updates) {
    update.set.forEach((cell, column) => set.set(column, cell));
    for (const column of update.reliesOn) reliesOn.add(column);
  }
  return { set, reliesOn: [...reliesOn] };
}

/** It guards the values that it replaces and those that the plan rests on, so other columns may change freely. */
function updateFor(mapped: MappedTable, updates: RowUpdate[]): Update {
  const { table, where, columns } = mapped;
  const { by, alsoBy } = locators(mapped);
  const clocks = clockColumns(mapped);
  const needs = ({ set, reliesOn }: Pick<RowUpdate, 'set' | 'reliesOn'>, column: Column): boolean =>
    alsoBy.includes(column) || reliesOn.includes(column) || (set.has(column) && !clocks.includes(column));
  const all = unionOf(updates);
  const guards = columns.filter(
    (column) => isComparable(column) && !by.includes(column) && needs(all, column),
  );
  const set = columns.filter((column) => all.set.has(column));
  const targets = { table, where, by, guards };
  const rows = updates.map((update) => {
    const { key, was } = targetOf(update.stored, targets, (column) => needs(update, column));
    const now = set.map((column) => {
      const cell = update.set.get(column);
      return cell === undefined ? cell : toCell(cell);
    });
    return { key, was, now };
  });
  return { kind: 'update', ...targets, set, rows };
}

export function deleteFor(mapped: MappedTable, rows: StoredRow[]): Delete {
  const { table, where, key, columns } = mapped;
  const { by } = locators(mapped);
  const targets = {
    table,
    where,
    by,
    guards: columns.filter((column) => isComparable(column) && !by.includes(column)),
  };
  return {
    kind: 'delete',
    ...targets,
    rows: rows.map((row) => targetOf(row, targets, () => true)),
    mayFindAny: key.length === 0,
  };
}

import type { Cell, Draw, Insert } from '../../../database/changes.js';
import { isLookup } from '../../../mapping/model.js';
import type { Column, MappedTable } from '../../../mapping/model.js';
import { Fault } from '../../../values/faults.js';
import { NewRow } from '../planned-rows.js';
import type { PlannedCell } from '../planned-rows.js';

const longestTag = 450;

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function toCell(cell: PlannedCell): Cell {
  return cell instanceof NewRow ? cell.wantKey() : cell;
}

export function drawsOf({ bindings }: MappedTable): Draw[] {
  return bindings.flatMap(({ make, column, sequence }) =>
    make === 'sequence' || make === 'max+1' ? { column, sequence } : [],
  );
}

/** What a row that leaves the column out can be given, beside rows that fill it. Undefined if only the database knows. */
export function standIn({ hasDefault, defaultLiteral, valueType }: Column): Cell | undefined {
  if (!hasDefault) return null;
  const isPlain =
    defaultLiteral !== undefined && ['text', 'integer', 'decimal', 'float', 'flag'].includes(valueType.kind);
  const value = isPlain ? valueType.fit(defaultLiteral) : undefined;
  return value instanceof Fault ? undefined : value;
}

/** One insert for the rows of a table, or several where they differ in which columns the database must fill. */
export function insertsFor(mapped: MappedTable, rows: NewRow[]): Insert[] {
  // Only a row that an undo brings back has an identity of its own.
  const given = mapped.columns.filter(
    (column, index) => column.identity && rows.some(({ cells }) => cells[index] !== undefined),
  );
  const drawn = [...drawsOf(mapped).map(({ column }) => column), ...given];
  const splitting = [...mapped.columns.entries()].flatMap(([index, column]) =>
    drawn.includes(column) || standIn(column) === undefined ? index : [],
  );
  if (splitting.length === 0) return [insertFor(mapped, rows)];
  const groups = groupBy(rows, ({ cells }) =>
    splitting.map((index) => Number(cells[index] === undefined)).join(''),
  );
  // Rows that bring their numbers come first, so that max+1 counts on from them.
  const drawCount = ([first]: NewRow[]): number =>
    drawn.filter((column) => first?.cellAt(column) === undefined).length;
  return [...groups.values()]
    .sort((a, b) => drawCount(a) - drawCount(b))
    .map((group) => insertFor(mapped, group));
}

function insertFor(mapped: MappedTable, rows: NewRow[]): Insert {
  const { table, where, madeKey } = mapped;
  const filled = [...mapped.columns.entries()].filter(([index]) =>
    rows.some(({ cells }) => cells[index] !== undefined),
  );
  const columns = filled.map(([, column]) => column);
  const indexes = filled.map(([index]) => index);
  const standIns = columns.map((column) => standIn(column) ?? null);
  const fixed = where.map(({ value }) => value);
  const cells = rows.map((row) => {
    const own = indexes.map((index, at) => {
      const cell = row.cells[index];
      return cell === undefined ? (standIns[at] ?? null) : toCell(cell);
    });
    return fixed.length > 0 ? [...own, ...fixed] : own;
  });

  const key =
    madeKey && !columns.includes(madeKey) && rows.some(({ isKeyWanted }) => isKeyWanted)
      ? madeKey
      : undefined;
  return {
    kind: 'insert',
    table,
    columns: [...columns, ...where.map(({ column }) => column)],
    rows: cells,
    tickets: rows.map(({ ticket }) => ticket),
    draws: drawsOf(mapped).filter(({ column }) => !columns.includes(column)),
    key,
    tag: tagCandidates(mapped).find((column) => canTag(column, cells, columns.indexOf(column))),
    isOrderFree: isLookup(mapped) || (mapped.key.length > 0 && !madeKey),
  };
}

/** Columns in which new rows are sure to differ, the cheapest first. */
function tagCandidates(mapped: MappedTable): Column[] {
  const isShared = isLookup(mapped) && mapped.share;
  const distinct = mapped.bindings.filter(
    ({ make, field, photo }) => (make === 'guid' && !field) || (isShared && photo === 'hashName'),
  );
  return [...distinct.map(({ column }) => column), ...mapped.uniqueColumns];
}

function canTag({ valueType: { kind, maxLength = Infinity } }: Column, rows: Cell[][], at: number): boolean {
  const fits = kind === 'guid' || kind === 'integer' || (kind === 'text' && maxLength <= longestTag);
  if (!fits || rows.some((cells) => typeof cells[at] !== 'string' && typeof cells[at] !== 'number'))
    return false;
  // Equal values must be refused by the table's own index, whose error says so.
  return kind === 'guid' || new Set(rows.map((cells) => cells[at])).size === rows.length;
}

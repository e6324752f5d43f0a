import { describeValues, foldedValues } from '../../mapping/field.js';
import type { Field, ListField, Values } from '../../mapping/field.js';
import { maxItemsPerList } from '../../mapping/known-fields.js';
import { quote } from '../../problem.js';
import { layOut } from '../columns.js';
import { headersOf } from '../header-targets.js';
import { parseListCell, splitListCell } from '../list-cell.js';
import { isBlank, isRecord } from '../source.js';
import type { Cell, CellRecord } from '../source.js';
import type { Cells } from './read-fields.js';
import type { RowBuilder } from './row-builder.js';

type ItemCells = (part: Field | ListField) => Cell;

/** Reads each list from its own cell, and from the flat columns that give an item's parts. */
export function readLists(cells: Cells, builder: RowBuilder): void {
  for (const list of builder.reading.model.lists.values()) {
    const hasFlatColumns = !list.scalar && [...list.fields.values()].some(({ label }) => cells.column(label));
    if (!hasFlatColumns && !cells.column(list.label)) continue;
    const items = readList(list, cells.of(list.label), hasFlatColumns ? flatItems(list, cells) : [], builder);
    if (items !== undefined) builder.row.values[list.name] = items;
  }
}

/** One item, or one for each group of columns such as `Location 2` and `Quantity 2`. */
function flatItems({ fields }: ListField, cells: Cells): ItemCells[] {
  const groups = new Map<number, Map<string, Cell>>();
  for (const { label } of fields.values()) {
    for (const [group, cell] of cells.ofItems(label))
      groups.set(group, (groups.get(group) ?? new Map<string, Cell>()).set(label, cell));
  }
  return [...groups.values()].map(
    (group): ItemCells =>
      ({ label }) =>
        group.get(label),
  );
}

function readList(
  list: ListField,
  cell: Cell,
  flat: ItemCells[],
  builder: RowBuilder,
): Values[] | null | undefined {
  const entries = entriesOf(list, cell, builder);
  const { scalar } = list;
  const read = scalar
    ? entries
        .map((entry) => ({ [scalar.name]: builder.read(scalar, entry) }))
        .filter((item) => (item[scalar.name] ?? null) !== null)
    : [...entries.filter(isRecord).map((entry) => cellsOf(list, entry)), ...flat].flatMap((each) =>
        readItem(list, each, builder),
      );

  const items = new Map<string, Values>();
  for (const item of read) {
    const identity = foldedValues(list.identity, item);
    if (!items.has(identity)) items.set(identity, item);
    else if (!scalar) {
      const message = `${quote(describeValues(list.identity, item))} is listed twice.`;
      builder.reject({ field: list.label, code: 'duplicate', message });
    }
  }
  if (items.size > 0) return [...items.values()];
  if (cell === null) return null;
  // Items that were all left out must not read as "remove every item".
  return list.replaces && Array.isArray(cell) && cell.length === 0 ? [] : undefined;
}

function entriesOf({ scalar, label, name, fields }: ListField, cell: Cell, builder: RowBuilder): Cell[] {
  if (cell === null || isBlank(cell)) return [];
  const parsed = typeof cell === 'string' ? (scalar ? splitListCell : parseListCell)(cell) : cell;
  const entries = scalar && !Array.isArray(parsed) ? [parsed] : parsed;
  if (Array.isArray(entries) && entries.length <= maxItemsPerList && (scalar || entries.every(isRecord)))
    return entries;

  const keys = [...fields.values()].filter(({ isInputOnly }) => !isInputOnly).slice(0, 2);
  const shape = scalar ? '["A", "B"]' : `[{${keys.map((field) => `"${field.name}": …`).join(', ')}}]`;
  const hint =
    name === 'inventory' && fields.has('quantity')
      ? ' For a column of counts, use map=inventory:quantity.'
      : '';
  builder.reject({
    field: label,
    code: 'invalid',
    message: `${label} must be a list such as ${shape}, of at most ${maxItemsPerList} items.${hint}`,
  });
  return [];
}

function cellsOf(list: ListField, entry: CellRecord): ItemCells {
  const { columns } = layOut(Object.keys(entry), { headers: headersOf(list), overrides: [] });
  return ({ name }) => entry[columns.find((column) => column.field === name)?.column ?? ''];
}

function isSent(cell: Cell): boolean {
  return cell !== null && !isBlank(cell);
}

/** Shops' files have a quantity with no location, or the other way round, and mean no stock by it. */
function stockCells(
  { fields, identity }: ListField,
  cellOf: ItemCells,
  { reading }: RowBuilder,
): ItemCells | undefined {
  const details = [...fields.values()].filter((field) => !identity.includes(field));
  const hasPlace = identity.some((field) => isSent(cellOf(field)));
  if (details.length === 0 || (hasPlace && fields.get('quantity')?.words.default !== undefined))
    return cellOf;
  if (!details.some((field) => isSent(cellOf(field)))) {
    const labels = details
      .map(({ label }) => label)
      .join(', ')
      .replace(/, (?!.*, )/, ' or ');
    if (hasPlace) reading.warn(`Locations with no ${labels} were ignored.`);
    return undefined;
  }
  const { location } = reading.options;
  if (!hasPlace && location && fields.has('location'))
    return (part) => (part.name === 'location' ? location : cellOf(part));
  if (hasPlace || identity.some(({ words }) => words.default !== undefined)) return cellOf;
  reading.warn(
    'Quantities with no location were ignored. Add a location column, or set the location option.',
  );
  return undefined;
}

function readItem(list: ListField, given: ItemCells, builder: RowBuilder): Values[] {
  const cellOf = list.name === 'inventory' ? stockCells(list, given, builder) : given;
  if (!cellOf || ![...list.fields.values()].some((field) => isSent(cellOf(field)))) return [];
  const item: Values = {};
  for (const field of list.fields.values()) {
    const cell = cellOf(field);
    const isCleared =
      builder.reading.options.empty === 'clear' && cell !== undefined && builder.isEmpty(field, cell);
    const value = isCleared ? null : builder.read(field, cell);
    const canBeCleared = !field.isAlwaysSet && !list.identity.includes(field);
    if (value !== undefined && (value !== null || canBeCleared)) item[field.name] = value;
  }
  for (const inner of list.lists.values()) {
    const items = readList(inner, cellOf(inner), [], builder);
    if (items !== undefined) item[inner.name] = items;
  }
  return [item];
}

import { quote } from '../../problem.js';
import { maxLocationsPerProduct, stockFieldNames } from '../../mapping/fields.js';
import type { StockField } from '../../mapping/fields.js';
import { fold } from '../../values/fold.js';
import type { StockInput } from '../../mapping/row.js';
import { layOut } from '../columns.js';
import { parseJson } from '../formats/json-parser.js';
import { isBlank, isRecord } from '../source.js';
import type { Cell, CellRecord } from '../source.js';
import type { RowBuilder } from './row-builder.js';
import type { Cells } from './read-fields.js';

type StockCells = (field: StockField) => Cell;

const shape = '[{"location": "Main", "quantity": 5}]';

/** Reads the `inventory` list, and the flat columns that give one location a row. */
export function readStock(cells: Cells, builder: RowBuilder): void {
  if (!cells.column('inventory') && !stockFieldNames.some((field) => cells.column(field))) return;
  const list = cells.of('inventory');
  const sources = listedStock(list, builder).map(cellsOf);
  const entries = [...sources, (field: StockField) => cells.of(field)].flatMap((source) =>
    readEntry(source, builder),
  );

  const locations = new Set<string>();
  for (const { location } of entries) {
    if (locations.has(fold(location))) {
      builder.reject({
        field: 'inventory',
        code: 'duplicate',
        message: `${quote(location)} is listed twice.`,
      });
    }
    locations.add(fold(location));
  }
  if (entries.length > 0) builder.row.inventory = entries;
  else if (list === null) builder.row.inventory = null;
}

function listedStock(cell: Cell, builder: RowBuilder): CellRecord[] {
  if (cell === null || isBlank(cell)) return [];
  const list = typeof cell === 'string' ? parseCell(cell) : cell;
  if (Array.isArray(list) && list.every(isRecord) && list.length <= maxLocationsPerProduct) return list;
  const message =
    `inventory must be a list such as ${shape}, of at most ${maxLocationsPerProduct} locations. ` +
    'For a column of counts, use map=inventory:quantity.';
  builder.reject({ field: 'inventory', code: 'invalid', message });
  return [];
}

/** A form field, or a cell in a file of rejected rows, holds the list as JSON. */
function parseCell(text: string): Cell {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

function cellsOf(entry: CellRecord): StockCells {
  const { columns } = layOut(Object.keys(entry), []);
  return (field) => entry[columns.find((column) => column.field === field)?.column ?? ''];
}

function readEntry(cellOf: StockCells, builder: RowBuilder): StockInput[] {
  const isSent = (field: StockField): boolean => cellOf(field) !== null && !isBlank(cellOf(field));
  if (!isSent('quantity') && !isSent('shelf') && !isSent('bin')) {
    if (isSent('location')) builder.reading.warn('Locations with no quantity, shelf or bin were ignored.');
    return [];
  }
  const fallback = builder.reading.options.location;
  if (!isSent('location') && !fallback) {
    builder.reading.warn(
      'Quantities with no location were ignored. Add a location column, or set the location option.',
    );
    return [];
  }

  const entry: Record<string, unknown> = {};
  for (const field of stockFieldNames) {
    const cell = field === 'location' && !isSent(field) ? fallback : cellOf(field);
    const value = builder.read(field, cell);
    if (value !== undefined && value !== null) entry[field] = value;
  }
  return entry.location ? [entry as StockInput] : [];
}

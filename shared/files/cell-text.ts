import { NumberCell, isRecord } from './source.js';
import type { Cell } from './source.js';

/** A cell as it would stand in a CSV file. */
export function cellText(cell: Cell): string {
  if (typeof cell === 'string') return cell;
  if (cell === undefined || cell === null) return '';
  if (typeof cell === 'boolean') return String(cell);
  if (!Array.isArray(cell) && !isRecord(cell)) return cell.shown;
  return toJson(cell);
}

/** Parsed JSON as text again, with every number's digits as they were. */
export function toJson(cell: Cell): string {
  if (cell instanceof NumberCell) return cell.digits;
  if (Array.isArray(cell)) return `[${cell.map(toJson).join(',')}]`;
  if (!isRecord(cell)) return JSON.stringify(cell ?? null);
  const members = Object.entries(cell).map(([key, value]) => `${JSON.stringify(key)}:${toJson(value)}`);
  return `{${members.join(',')}}`;
}

/** The `photos` of a record as a table would hold them: names only, since a cell is no place for image data. */
export function photoNames(cell: Cell): string {
  const entries = Array.isArray(cell) ? cell : [cell];
  return entries.map((entry) => cellText(isRecord(entry) ? entry.fileName : entry)).join('|');
}

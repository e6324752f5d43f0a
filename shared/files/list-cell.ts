import { parseJson } from './formats/json-parser.js';
import type { Cell } from './source.js';

/** A form field, or a cell in a file of rejected rows, holds a list as JSON. */
export function parseListCell(text: string): Cell[] | undefined {
  try {
    const cell = text.trimStart().startsWith('[') ? parseJson(text) : undefined;
    return Array.isArray(cell) ? cell : undefined;
  } catch {
    return undefined;
  }
}

export function splitListCell(text: string): Cell[] {
  return parseListCell(text) ?? text.split('|');
}

/** With bars between the items, or as JSON where that would not be read back the same. */
export function joinListCell(items: string[]): string {
  const joined = items.join('|');
  return items.some((item) => item.includes('|')) || parseListCell(joined) ? JSON.stringify(items) : joined;
}

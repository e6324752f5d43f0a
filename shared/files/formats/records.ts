import { isRecord } from '../source.js';
import type { Cell, SourceRow } from '../source.js';

const maxSharedHeaders = 1000;

/** The one column of a row that is not an object. It keeps the row's text for the file of rejected rows. */
export const unreadTextColumn = 'importText';
const defectiveHeader = [unreadTextColumn];

/** Turns JSON objects into rows. Objects with the same keys share a header, so that it is matched once. */
export class Records {
  #headers = new Map<string, string[]>();

  toRow(value: Cell, line: number | undefined): SourceRow {
    if (!isRecord(value)) {
      return this.defective(
        value,
        line,
        'A product must be a JSON object, such as {"name": "Bell", "listPrice": 5}.',
      );
    }
    const keys = Object.keys(value);
    const shape = JSON.stringify(keys);
    if (!this.#headers.has(shape)) {
      if (this.#headers.size >= maxSharedHeaders) this.#headers.clear();
      this.#headers.set(shape, keys);
    }
    return { line, header: this.#headers.get(shape) ?? keys, cells: Object.values(value) };
  }

  defective(value: Cell, line: number | undefined, defect: string): SourceRow {
    return { line, header: defectiveHeader, cells: [value], defect };
  }
}

import type { ZipEntry } from '../zip.js';

const rowsStart = /<([\w.-]+:)?sheetData\s*>/;
const rowsEnd = /<\/([\w.-]+:)?sheetData\s*>/;
const longestTag = 100;

/**
 * A sheet with its rows cut out. Its merges stand after the rows, and are needed before them.
 * Unpacking the rows twice costs little, where parsing them twice would double the time.
 */
export function withoutRows(sheet: ZipEntry): Pick<ZipEntry, 'name' | 'blocks'> {
  async function* blocks(): AsyncGenerator<Buffer> {
    let place: 'before' | 'inside' | 'after' = 'before';
    // Latin-1 keeps every byte as it is.
    let text = '';
    for await (const block of sheet.blocks()) {
      text += block.toString('latin1');
      const start = place === 'before' ? rowsStart.exec(text) : null;
      if (start) {
        yield Buffer.from(text.slice(0, start.index) + start[0], 'latin1');
        place = 'inside';
      }
      const end = place === 'inside' && text.includes('sheetData') ? rowsEnd.exec(text) : null;
      if (end) {
        text = text.slice(end.index);
        place = 'after';
      }
      // A tag may go on in the next block.
      if (place !== 'inside') yield Buffer.from(text.slice(0, -longestTag), 'latin1');
      text = text.slice(-longestTag);
    }
    yield Buffer.from(place === 'inside' ? '' : text, 'latin1');
  }
  return { name: sheet.name, blocks };
}

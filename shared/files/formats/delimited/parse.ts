import Papa from 'papaparse';
import { limits, tooLarge } from '../../limits.js';
import type { Text } from '../text.js';

/** One record. A quoted cell can spread it over several lines of the file. */
export interface Line {
  line: number;
  cells: string[];
  /** As it was parsed, with its quotes and its line end. */
  raw: string;
  /** How many line ends lie within its cells. */
  innerLineEnds: number;
  quoteFault?: string;
}

export async function* parseAll(text: Text, delimiter: string): AsyncGenerator<Line[]> {
  let unfinished = '';
  let nextLine = 1;
  for await (const block of text.blocks()) {
    const input = unfinished + block;
    const end = input.lastIndexOf('\n') + 1;
    const lines = parse(input.slice(0, end), delimiter, nextLine);
    // The last record is empty, or goes on in the next block.
    const last = lines.pop();
    unfinished = (last?.raw ?? '') + input.slice(end);
    nextLine = last?.line ?? nextLine;
    if (unfinished.length > limits.rowLength) {
      throw tooLarge(
        `The row at line ${nextLine} is longer than 1 MB. Look for a quote that is never closed.`,
      );
    }
    yield lines;
  }
  // Old DOS programs end a file with Ctrl-Z.
  yield parse(unfinished.replaceAll('\x1a', ''), delimiter, nextLine);
}

export function parse(input: string, delimiter: string, firstLine: number, maxRows = 0): Line[] {
  const lines = parseStrictly(input, delimiter, firstLine, maxRows);
  if (!lines.some(({ quoteFault }) => quoteFault)) return lines;
  return parseStrictly(escapeQuotedWords(input, delimiter), delimiter, firstLine, maxRows);
}

/**
 * A writer that escapes nothing leaves `"Big" Bell` as it is, and a parser then looks for the end of the quote in the
 * rows below. No well-formed file has a cell that goes on after its closing quote, so this changes none.
 */
function escapeQuotedWords(input: string, delimiter: string): string {
  const separator = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const ends = `${separator}\\n`;
  const cell = new RegExp(`(?<![^${ends}])"[^"${ends}]+" *[^"${ends} ][^${ends}]*`, 'g');
  // One that also ends in a quote may be a quoted cell whose inner quotes were not doubled.
  return input.replace(cell, (text) =>
    text.trimEnd().endsWith('"') ? text : `"${text.replaceAll('"', '""')}"`,
  );
}

function parseStrictly(input: string, delimiter: string, firstLine: number, maxRows: number): Line[] {
  const lines: Line[] = [];
  let line = firstLine;
  let offset = 0;
  // Papa drops one leading byte-order mark and counts from after it, so it gets one to drop.
  Papa.parse<string[]>(`\ufeff${input}`, {
    delimiter,
    newline: '\n',
    fastMode: false,
    preview: maxRows,
    step: ({ data, errors, meta }) => {
      const raw = input.slice(offset, meta.cursor);
      const innerLineEnds = countLineEnds(raw, raw.length - 1);
      lines.push({ line, cells: data, raw, innerLineEnds, quoteFault: errors.at(-1)?.code });
      line += innerLineEnds + (raw.endsWith('\n') ? 1 : 0);
      offset = meta.cursor;
    },
  });
  return lines;
}

function countLineEnds(text: string, end: number): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Which cells stood in quotes. The parser does not tell. */
export function quotedCells({ raw, cells }: Line, delimiter: string): boolean[] {
  let at = 0;
  return cells.map((cell) => {
    const isQuoted = raw[at] === '"';
    const written = isQuoted ? cell.replaceAll('"', '""').length + 2 : cell.length;
    at = raw.indexOf(delimiter, at + written) + 1;
    return isQuoted;
  });
}

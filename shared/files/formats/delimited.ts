import Papa from 'papaparse';
import { unguardFormula } from '../formula-guard.js';
import { limits, tooLarge } from '../limits.js';
import { delimitersToTry } from '../options.js';
import type { Reading } from '../reading.js';
import { isBlank, unreadable } from '../source.js';
import type { Source, SourceRow } from '../source.js';
import { findHeader, hasContent, isBetter, warnOfSkippedRows } from './table.js';
import type { Header } from './table.js';
import type { Text } from './text.js';

interface Line {
  line: number;
  cells: string[];
  /** Where it starts in the parsed text. */
  offset: number;
  quoteFault?: string;
}

interface Dialect {
  delimiter: string;
  header: Header;
  /** Every data row ends in a separator that the header lacks. */
  rowsAreWider: boolean;
}

export function openDelimited(text: Text, reading: Reading): Source & { header: string[] } {
  const dialect = findDialect(text, reading);
  const { delimiter, header } = dialect;

  async function* rows(): AsyncGenerator<SourceRow[]> {
    for await (const lines of parseAll(text, delimiter)) {
      const body = lines.filter((line) => line.line > header.line && hasContent(line));
      yield body.map((line) => toSourceRow(line, dialect));
    }
  }
  return { format: 'csv', header: header.names, encoding: text.encoding, delimiter, rows };
}

/** The right separator is the one under which a header appears. */
function findDialect({ head, headIsAll }: Text, reading: Reading): Dialect {
  const declared = /^"?sep=(.)"?[,;\t]*\n/i.exec(head)?.[1];
  const delimiters = declared && !reading.options.delimiter ? [declared] : delimitersToTry(reading.options);

  let best: { delimiter: string; header: Header; lines: Line[] } | undefined;
  for (const delimiter of delimiters) {
    const parsed = parse(head, delimiter, 1, 200);
    const lines = (headIsAll || parsed.length < 2 ? parsed : parsed.slice(0, -1)).filter(
      (line) => hasContent(line) && !(declared && line.line === 1),
    );
    const header = findHeader(lines, reading);
    if (header && (!best || isBetter(header, best.header))) best = { delimiter, header, lines };
  }
  if (!best) throw unreadable('The file has no header. Its first row must name the columns.');

  const { delimiter, header, lines } = best;
  warnOfSkippedRows(lines, header, reading);
  const body = lines.filter((line) => line.line > header.line);
  return { delimiter, header, rowsAreWider: body.every((line) => line.cells.length > header.names.length) };
}

async function* parseAll(text: Text, delimiter: string): AsyncGenerator<Line[]> {
  let unfinished = '';
  let nextLine = 1;
  for await (const block of text.blocks()) {
    const input = unfinished + block;
    const lines = parse(input, delimiter, nextLine);
    // The last row may go on in the next block.
    const last = lines.pop();
    if (!last) continue;
    unfinished = input.slice(last.offset);
    nextLine = last.line;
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

function parse(input: string, delimiter: string, firstLine: number, maxRows = 0): Line[] {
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
      lines.push({ line, cells: data, offset, quoteFault: errors.at(-1)?.code });
      for (
        let at = input.indexOf('\n', offset);
        at >= 0 && at < meta.cursor;
        at = input.indexOf('\n', at + 1)
      ) {
        line++;
      }
      offset = meta.cursor;
    },
  });
  return lines;
}

function toSourceRow({ line, cells, quoteFault }: Line, dialect: Dialect): SourceRow {
  // After a quote that runs over a line end, there is no telling where the following rows begin.
  if (quoteFault === 'MissingQuotes' || (quoteFault && cells.some((cell) => cell.includes('\n')))) {
    throw unreadable(
      `A quote on line ${line} is not closed properly. Write a quote inside a quoted cell as "".`,
    );
  }
  const defect = quoteFault
    ? 'A quoted cell holds a single quote. Write a quote inside a quoted cell as "".'
    : shiftedCells(cells, dialect);
  return { line, header: dialect.header.names, cells: cells.map(cleanCell), defect };
}

function cleanCell(cell: string): string {
  // In `a, "b"` the space hides the quotes from the parser.
  const padded = cell.startsWith(' ') ? /^ +"(.*)" *$/s.exec(cell)?.[1] : undefined;
  return unguardFormula(padded?.replaceAll('""', '"') ?? cell);
}

/** A separator inside an unquoted value moves every later cell into the wrong column. */
function shiftedCells(cells: string[], { header, delimiter, rowsAreWider }: Dialect): string | undefined {
  const width = header.names.length;
  if (cells.length <= width) return undefined;
  const mayBeSplitNumber =
    delimiter === ',' && !rowsAreWider && /,[^,\d]?\d+,\d{1,3}(\.\d+)?,/.test(`,${cells.join()}`);
  if (cells.slice(width).every(isBlank) && !mayBeSplitNumber) return undefined;
  return (
    `The row has ${cells.length} cells, and the header has ${width}. ` +
    `Put quotes around values that hold ${JSON.stringify(delimiter)}.`
  );
}

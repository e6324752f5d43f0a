import { quoteAll } from '../../problem.js';
import { refuseOptionsInBody } from '../options.js';
import type { Reading } from '../reading.js';
import { isRecord, unreadable } from '../source.js';
import type { Cell, Source, SourceRow } from '../source.js';
import type { DataFile } from '../upload.js';
import { JsonParser } from './json-parser.js';
import { looksLikeNdjson, readNdjson } from './ndjson.js';
import { Records } from './records.js';
import type { Text } from './text.js';

const listKey = /^\s*products\s*$/i;

export function openJson(text: Text, file: DataFile, reading: Reading): Source {
  const { encoding } = text;
  if (looksLikeNdjson(text, file)) return { format: 'ndjson', encoding, rows: () => readNdjson(text) };
  return { format: 'json', encoding, rows: () => readJson(text, reading) };
}

/** Reads one product, an array of them, or `{"products": [...]}`. */
async function* readJson(text: Text, reading: Reading): AsyncGenerator<SourceRow[]> {
  const records = new Records();
  const openedOnLine: number[] = [];
  const hasLines = text.head.trim().includes('\n');
  let line = 1;
  let rows: SourceRow[] = [];

  function add(value: Cell, depth: number): void {
    const start = isRecord(value) ? openedOnLine[depth] : line;
    rows.push(records.toRow(value, hasLines ? start : undefined));
  }

  function finishDocument(value: Cell): void {
    if (Array.isArray(value)) return;
    const keys = isRecord(value) ? Object.keys(value) : [];
    const list = isRecord(value)
      ? keys.find((key) => listKey.test(key) && Array.isArray(value[key]))
      : undefined;
    refuseOptionsInBody(keys);
    if (list === undefined) return add(value, 0);
    const others = keys.filter((key) => key !== list);
    if (others.length > 0) reading.warn(`Beside "products", the keys ${quoteAll(others)} were ignored.`);
  }

  const parser = new JsonParser({
    open: (depth) => (openedOnLine[depth] = line),
    value(value, depth, parentKey, inArray) {
      const isListed = inArray && (depth === 1 || (depth === 2 && listKey.test(parentKey ?? '')));
      if (isListed) add(value, depth);
      if (depth === 0) finishDocument(value);
      return isListed;
    },
  });

  try {
    for await (const block of text.blocks()) {
      // Line by line, because the parser counts only bytes.
      for (const [index, piece] of block.split('\n').entries()) {
        if (index > 0) {
          parser.write('\n');
          line++;
        }
        parser.write(piece);
      }
      yield rows;
      rows = [];
    }
    parser.end();
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw unreadable(
      `The JSON is not valid on line ${line}: ${error.message}. Check its commas, quotes and brackets.`,
    );
  }
  yield rows;
}

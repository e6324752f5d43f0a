import { quote, quoteAll } from '../../problem.js';
import { refuseOptionsInBody } from '../options.js';
import type { Reading } from '../reading.js';
import { isRecord } from '../source.js';
import type { Cell, Source, SourceRow } from '../source.js';
import type { DataFile } from '../upload.js';
import { walkJson } from './json-document.js';
import type { JsonVisitor } from './json-parser.js';
import { findProducts, productsKey } from './json-wrapper.js';
import type { Place } from './json-wrapper.js';
import { looksLikeNdjson, readNdjson } from './ndjson.js';
import { Records } from './records.js';
import type { Text } from './text.js';

/** These two shapes need no search for the products, which takes a pass over the file. */
const usualStart = /^\s*(\[|\{\s*"products"\s*:\s*\[)/i;

export async function openJson(text: Text, file: DataFile, reading: Reading): Promise<Source> {
  const { encoding } = text;
  if (looksLikeNdjson(text, file)) return { format: 'ndjson', encoding, rows: () => readNdjson(text) };
  const found = usualStart.test(text.head) ? undefined : await findProducts(text, reading);
  const place = found?.isList && isUsualList(found.path) ? undefined : found;
  return { format: 'json', encoding, rows: () => readJson(text, place, reading) };
}

function isUsualList([key, ...deeper]: string[]): boolean {
  return key === undefined || (deeper.length === 0 && productsKey.test(key));
}

/** Reads the products at a place, or else one product, an array of them, or `{"products": [...]}`. */
async function* readJson(
  text: Text,
  place: Place | undefined,
  reading: Reading,
): AsyncGenerator<SourceRow[]> {
  const records = new Records();
  const openedOnLine: number[] = [];
  const hasLines = text.head.trim().includes('\n');
  const position = { line: 1 };
  let rows: SourceRow[] = [];

  function add(value: Cell, line: number | undefined): void {
    rows.push(records.toRow(value, hasLines ? line : undefined));
  }

  function finishDocument(value: Cell): void {
    if (Array.isArray(value)) return;
    if (!isRecord(value)) return add(value, position.line);
    const keys = Object.keys(value);
    refuseOptionsInBody(keys);
    const list = keys.find((key) => productsKey.test(key) && Array.isArray(value[key]));
    if (list === undefined && !place) return add(value, openedOnLine[0]);
    if (place) {
      const what = place.isList ? 'products were' : 'product was';
      reading.warn(`The ${what} read from ${quote(place.path.join('.'))}. The rest of the JSON was ignored.`);
      if (!place.isList) add(valueAt(value, place.path), undefined);
      return;
    }
    const others = keys.filter((key) => key !== list);
    if (others.length > 0) reading.warn(`Beside "products", the keys ${quoteAll(others)} were ignored.`);
  }

  const visitor: JsonVisitor = {
    open: (depth) => (openedOnLine[depth] = position.line),
    value(value, depth, listPath) {
      if (depth === 0) finishDocument(value);
      if (!listPath) return false;
      const isInPlace = place?.path.every((key, at) => key === listPath[at]);
      const isProduct = place ? place.isList && isInPlace : isUsualList(listPath);
      if (isProduct) add(value, isRecord(value) ? openedOnLine[depth] : position.line);
      // A wrapper's other lists are dropped too, since they may be long.
      return isProduct === true || isInPlace === false;
    },
  };
  const walk = walkJson(text, visitor, position);
  while (!(await walk.next()).done) {
    yield rows;
    rows = [];
  }
}

function valueAt(top: Cell, path: string[]): Cell {
  return path.reduce((value, key) => (isRecord(value) ? value[key] : undefined), top);
}

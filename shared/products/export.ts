import type { RowReader } from '../database/reading.js';
import { joinListCell } from '../files/list-cell.js';
import { byteOrderMark, csvLines } from '../files/write-csv.js';
import type { CsvCell } from '../files/write-csv.js';
import { isSet, itemsIn, valueIn } from '../mapping/field.js';
import type { Field, FieldScope, ListField, Values } from '../mapping/field.js';
import type { Model } from '../mapping/model.js';
import { withPlainMark } from '../values/numbers.js';
import type { Id } from '../values/value-type.js';
import { readPage } from './read.js';
import type { StoredProduct } from './stored-product.js';
import { toShown } from './stored-values.js';

export interface ExportOptions {
  format: 'csv' | 'ndjson';
  /** Adds each product's version, so that uploading the file cannot undo changes made since. */
  versions: boolean;
}

const pageSize = 1000;

/** Streams the catalog in a form that an upsert reads back. It holds no lock, so it is not a snapshot. */
export async function* exportCatalog(
  reader: RowReader,
  model: Model,
  { format, versions }: ExportOptions,
): AsyncGenerator<string> {
  const table = new ProductTable(model, versions);
  let header = format === 'csv' ? byteOrderMark + csvLines([table.header]) : '';
  let after: Id | undefined;
  do {
    const products: StoredProduct[] = await readPage(reader, model, { after, limit: pageSize });
    const body =
      format === 'csv'
        ? csvLines(products.flatMap((product) => table.rowsOf(product)))
        : products.map((product) => toJsonLine(product, versions)).join('');
    yield header + body;
    header = '';
    after = products.at(-1)?.row.key;
  } while (after !== undefined);
}

function photoNames({ photos }: StoredProduct): string[] {
  return photos.map(({ photoId, fileName, link }) => link ?? (fileName?.trim() || `photo-${photoId}`));
}

function toJsonLine(product: StoredProduct, versions: boolean): string {
  const { id, model, values } = product;
  const photos = model.photos && photoNames(product);
  const version = versions ? product.version : undefined;
  return `${JSON.stringify({ productId: id, ...toShown(model, values), photos, version })}\n`;
}

function shownFields({ fields }: FieldScope): Field[] {
  return [...fields.values()].filter(({ isInputOnly }) => !isInputOnly);
}

/** Lays products out as rows. A list of objects takes one row an item where further rows can find their product. */
class ProductTable {
  #fields: Field[];
  #inOneCell: ListField[];
  #inRows: ListField[];

  constructor(
    private readonly model: Model,
    private readonly versions: boolean,
  ) {
    const lists = [...model.lists.values()];
    const isAlwaysFound = model.product.match.some(({ fields }) =>
      fields.every(({ isAlwaysSet, isInputOnly }) => isAlwaysSet || isInputOnly),
    );
    this.#fields = shownFields(model);
    this.#inRows = lists.filter((list) => isAlwaysFound && !list.scalar && list.lists.size === 0);
    this.#inOneCell = lists.filter((list) => !this.#inRows.includes(list));
  }

  get header(): string[] {
    const labels = (named: { label: string }[]): string[] => named.map(({ label }) => label);
    return [
      'productId',
      ...labels([...this.#fields, ...this.#inOneCell]),
      ...(this.model.photos ? ['photos'] : []),
      ...labels(this.#inRows.flatMap(shownFields)),
      ...(this.versions ? ['version'] : []),
    ];
  }

  rowsOf(product: StoredProduct): CsvCell[][] {
    const { values } = product;
    const ownCells = (isFirst: boolean): CsvCell[] => [
      product.id,
      ...this.#fields.map((field) => csvCell(field, values)),
      // In a further row, a list of objects would be read as more items.
      ...this.#inOneCell.map((list) =>
        isFirst || list.scalar ? listCell(list, itemsIn(values, list.name) ?? []) : '',
      ),
      ...(this.model.photos ? [photoNames(product).join('|')] : []),
    ];
    const version = this.versions ? [product.version] : [];
    const length = Math.max(1, ...this.#inRows.map(({ name }) => itemsIn(values, name)?.length ?? 0));
    return Array.from({ length }, (_, index) => {
      const items = this.#inRows.flatMap((list) => {
        const item = itemsIn(values, list.name)?.[index] ?? {};
        return shownFields(list).map((field) => csvCell(field, item));
      });
      return [...ownCells(index === 0), ...items, ...version];
    });
  }
}

function csvCell({ name, type }: Field, values: Values): CsvCell {
  const value = valueIn(values, name);
  const isFraction = (type.kind === 'decimal' || type.kind === 'float') && isSet(value);
  return isFraction ? withPlainMark(String(value)) : value;
}

function listCell(list: ListField, items: Values[]): string {
  const { scalar } = list;
  if (items.length === 0) return '';
  if (scalar) return joinListCell(items.map((item) => String(csvCell(scalar, item) ?? '')));
  return JSON.stringify(items.map((item) => toShown(list, withPlainMarks(list, item))));
}

function withPlainMarks(scope: FieldScope, values: Values): Values {
  const fields = shownFields(scope).map((field) => [field.name, csvCell(field, values)]);
  const lists = [...scope.lists.values()].map((list) => [
    list.name,
    itemsIn(values, list.name)?.map((item) => withPlainMarks(list, item)),
  ]);
  return Object.fromEntries([...fields, ...lists]) as Values;
}

import type { ReceiptKey } from '../../database/history.js';
import type { RowReader } from '../../database/reading.js';
import { isSet, itemsIn, pathLevels, valueIn } from '../../mapping/field.js';
import type { Values } from '../../mapping/field.js';
import { revisionColumn, serviceColumn, serviceTable, stampsColumn } from '../../mapping/ledger.js';
import { isLookup, tablesFrom } from '../../mapping/model.js';
import type { Binding, Lookup, MappedTable, Match, Model } from '../../mapping/model.js';
import type { Row } from '../../mapping/row.js';
import { StoredProduct, productSteps, shownId } from '../../products/stored-product.js';
import { runSteps } from '../../products/stored-rows.js';
import type { RowParts, Step, StoredRow } from '../../products/stored-rows.js';
import type { Id } from '../../values/value-type.js';
import { creationStamp } from '../stored/rowguid.js';
import { givenValue, productGuidOf } from './cells.js';
import { RowIndexes } from './lookups/row-index.js';
import type { RowIndex, Sought } from './lookups/row-index.js';
import { SharedImages } from './photos/shared-images.js';
import { Slugs } from './slugs.js';
import { Stamps } from './stamps.js';
import type { OrderRecord } from './stamps.js';

const noItems: Values[] = [];
const chunkColumn = serviceColumn('Chunk', 'int');
const receiptKey = [
  serviceColumn('UploadId', 'varchar(32)', true),
  chunkColumn,
  serviceColumn('Attempt', 'int'),
];
const receipts = serviceTable('Receipt', receiptKey);

/** How many lookups deep a table's matches go. Each level needs the keys of the one below, and so a round trip. */
function matchDepth({ match }: MappedTable): number {
  const nested = match.flatMap(({ bindings }) => bindings.flatMap(({ lookup }) => lookup ?? []));
  return 1 + Math.max(0, ...nested.map(matchDepth));
}

/** What the database held for a chunk's rows. It is read outside any transaction; the write guards against races. */
export class StoredFacts {
  hasReceipt = false;
  /** The product's fields that at least one row has. */
  readonly sentFields = new Set<string>();
  readonly images: SharedImages;
  /** By the product's ID. */
  readonly order = new Map<Id, OrderRecord>();
  /** What was read of each product, if not all. */
  parts?: RowParts;
  #products = new Map<Id, StoredProduct>();
  #guid: Binding | undefined;
  #indexes = new RowIndexes();
  readonly slugs = new Slugs(this.#indexes);

  constructor(
    private readonly reader: RowReader,
    readonly model: Model,
  ) {
    this.images = new SharedImages(model);
    this.#guid = productGuidOf(model);
  }

  /** `further` questions ride along in the first round trip. */
  async read({ uploadId, chunk, attempt }: ReceiptKey, rows: Row[], further: Step[] = []): Promise<void> {
    const { product } = this.model;
    const receipt: Step = {
      find: {
        table: receipts,
        where: [],
        by: receiptKey,
        wanted: [[uploadId, chunk, attempt]],
        select: [{ column: chunkColumn }],
        isUnique: true,
      },
      take: (found) => void (this.hasReceipt = found.rows.length > 0),
    };
    const others = [receipt, ...further, ...this.images.ask(rows.flatMap(({ photos = [] }) => photos))];
    const depth = Math.max(...[product, ...tablesFrom(product).filter(isLookup)].map(matchDepth));
    const inputs = rows.map(({ values }) => values);
    for (const values of inputs) for (const name in values) this.sentFields.add(name);
    const leaders = rows.filter(({ follows }) => !follows).map(({ values }) => values);
    const formerLeaders = rows.flatMap(({ values, formerly }): Values[] =>
      formerly ? [{ ...values, ...formerly }] : [],
    );
    for (let round = 0; round < depth && !this.hasReceipt; round++) {
      for (const match of product.match) this.#wantMatch(product, match, [...leaders, ...formerLeaders]);
      this.#wantLookups(product, inputs);
      await runSteps(this.reader, [...others.splice(0), ...this.#indexes.ask()]);
    }
    this.slugs.wantNumbered();
    await runSteps(this.reader, this.#indexes.ask());
    this.images.settle();
  }

  indexFor(mapped: MappedTable, match: Match): RowIndex {
    return this.#indexes.of(match, mapped, () => {
      const nested = mapped.bindings.flatMap(({ lookup, column }) => (lookup ? column : []));
      const links = isLookup(mapped) ? [...nested, ...(mapped.tree ? [mapped.tree.parent] : [])] : [];
      return { by: match.bindings.map(({ column }) => column), isUnique: match.isUnique, links };
    });
  }

  indexByKey(lookup: Lookup): RowIndex {
    return this.#indexes.of(lookup, lookup, () => ({ by: lookup.key, isUnique: true }));
  }

  /** Goes through the mapping once, and through the rows at each of its lookups. */
  #wantLookups(mapped: MappedTable, inputs: Values[]): void {
    const { bindings, children } = mapped;
    this.slugs.want(mapped, inputs);
    for (const { lookup } of bindings) {
      if (!lookup) continue;
      const { keyField, match: matches } = lookup;
      const keys = keyField ? inputs.map((values) => valueIn(values, keyField.name)).filter(isSet) : [];
      for (const key of keys) this.indexByKey(lookup).want([key]);
      for (const match of matches) this.#wantMatch(lookup, match, inputs);
      this.#wantLookups(lookup, inputs);
    }
    for (const child of children) {
      const { list } = child;
      this.#wantLookups(
        child,
        list ? inputs.flatMap((values) => itemsIn(values, list.name) ?? noItems) : inputs,
      );
    }
  }

  #wantMatch(mapped: MappedTable, match: Match, inputs: Values[]): void {
    const { bindings } = match;
    const index = this.indexFor(mapped, match);
    const isTree = isLookup(mapped) && mapped.tree !== undefined;
    const hasLookups = bindings.some(({ lookup }) => lookup);
    for (const values of inputs) {
      if (hasLookups) {
        for (const sought of this.#candidates(match, values)) index.want(sought);
        continue;
      }
      const sought = bindings.map((binding) => givenValue(binding, values));
      if (!sought.every(isSet)) continue;
      if (isTree) for (const level of pathLevels(String(sought[0]))) index.want([level]);
      else index.want(sought);
    }
  }

  /** Every list of stored values that the match could come to, as far as its lookups have been answered. */
  #candidates({ bindings }: Match, values: Values): Sought[][] {
    const options = bindings.map((binding) => this.#optionsFor(binding, values));
    return options.reduce<Sought[][]>(
      (lists, next) => lists.flatMap((list) => next.map((one) => [...list, one])),
      [[]],
    );
  }

  #optionsFor(binding: Binding, values: Values): Sought[] {
    const { lookup } = binding;
    if (!lookup) return [givenValue(binding, values)].filter(isSet);
    const key = lookup.keyField && valueIn(values, lookup.keyField.name);
    const named = lookup.match.flatMap((match) =>
      this.#candidates(match, values).flatMap((sought) => {
        const last = lookup.tree ? pathLevels(sought[0] as string).slice(-1) : sought;
        return this.indexFor(lookup, match)
          .peek(last)
          .map((holder) => holder.key);
      }),
    );
    return isSet(key) ? [key, ...named] : named;
  }

  productWith(key: Id): StoredProduct | undefined {
    return this.#products.get(shownId(this.model, key));
  }

  /** `rank` is that of the import that asks. */
  stampsOf({ id, row }: StoredProduct, rank: number): Stamps {
    const guid = this.#guid && row.valueAt(this.#guid.column);
    return new Stamps(this.order.get(id), rank, typeof guid === 'string' ? creationStamp(guid) : 0);
  }

  /** The products that have one of the values by which the rows could be matched. */
  get matchedKeys(): Id[] {
    const { product } = this.model;
    return product.match.flatMap((match) => this.indexFor(product, match).storedKeys as Id[]);
  }

  /** The write order is read first. If another import writes in between, its revision then stops our write. */
  async readProducts(wanted: Id[], withDigests: boolean, parts?: RowParts): Promise<void> {
    const keys = [...new Set(wanted.map((key) => shownId(this.model, key)))];
    if (keys.length === 0) return;
    this.parts = parts;
    const { table, where, rowKey } = this.model.ledger.order;
    const select = [revisionColumn, stampsColumn].map((column) => ({ column }));
    const order: Step = {
      find: {
        table,
        where,
        by: [rowKey],
        wanted: keys.map((key) => [rowKey.valueType.fromStored(String(key))]),
        select,
        isUnique: true,
      },
      take: ({ rows }) => {
        for (const {
          position,
          cells: [revision, stamps],
        } of rows)
          this.order.set(keys[position] ?? '', { revision: Number(revision), stamps: stamps ?? '' });
      },
    };
    const rows: StoredRow[] = [];
    await runSteps(this.reader, [order, ...productSteps(this.model, keys, rows, withDigests, parts)]);
    for (const product of rows.map((row) => new StoredProduct(this.model, row)))
      this.#products.set(product.id, product);
  }
}

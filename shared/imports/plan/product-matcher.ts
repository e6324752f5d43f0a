import { describeValues, foldedValues, isSet } from '../../mapping/field.js';
import { idFieldName, isIdMatch } from '../../mapping/id-match.js';
import type { Match } from '../../mapping/model.js';
import type { Row } from '../../mapping/row.js';
import { describeRow, duplicateOf, findsProduct, labelOf } from '../../mapping/rules.js';
import { quote } from '../../problem.js';
import { shownId } from '../../products/stored-product.js';
import type { StoredProduct } from '../../products/stored-product.js';
import type { Id } from '../../values/value-type.js';
import { looksGenerated } from '../stored/upload-id.js';
import { describeKeys } from './lookups/lookup-errors.js';
import type { LookupFinder } from './lookups/lookup-finder.js';
import type { Claim, Input, RowKey } from './planned-rows.js';
import { addHolder } from './lookups/row-index.js';
import type { Holder } from './lookups/row-index.js';
import { RowVerdict } from './row-verdict.js';
import type { StoredFacts } from './stored-facts.js';

/** One of the product's matches that a row fills, with the products that have those values. */
interface Filled extends Claim {
  match: Match;
  holders: Holder[];
}

export interface Matched {
  /** The product that an upsert changes, and how it was found. */
  found?: { product: StoredProduct; by: Match };
  /** The values that the row's product is the first to have. */
  taken: Filled[];
}

/** Finds the product that a row means, and those that it clashes with. */
export class ProductMatcher {
  constructor(
    private readonly facts: StoredFacts,
    private readonly lookups: LookupFinder,
    private readonly isUpsert: boolean,
  ) {}

  match(row: Row, input: Input, verdict: RowVerdict): Matched {
    const filled = this.#filledBy(row, input, verdict);
    const [first] = filled;
    const key = first && this.#keyFoundBy(first, row, verdict);
    if (key === null) return { taken: [] };
    const former = this.isUpsert && key === undefined ? this.#formerProductOf(row) : undefined;
    const product = this.isUpsert && key !== undefined ? this.facts.productWith(key) : former;
    if (!product && first && isIdMatch(first.match)) {
      const message = `There is no product ${quote(describeValues(first.match.fields, row.values))}.`;
      verdict.reject({ field: idFieldName, code: 'not_found', message });
      return { taken: [] };
    }
    // Where no index forbids it, a product may share a value with another. Keeping that is no clash.
    const taken = filled.filter(
      ({ match, holders }) =>
        !product ||
        (holders.every(({ key }) => key !== product.row.key) &&
          foldedValues(match.fields, row.values) !== foldedValues(match.fields, product.values)),
    );
    for (const {
      match,
      holders: [holder],
    } of taken) {
      if (holder) verdict.reject(duplicateOf(match, row.values, this.#describe(holder)));
    }
    // A product that was found by its former values takes the new ones.
    const by = first && (former ? { ...first.match, bindings: [] } : first.match);
    return { found: product && by && { product, by }, taken };
  }

  /** For a delete, which takes no values. A lookup that is not there only means that the product is not either. */
  find(row: Row, verdict: RowVerdict): { product?: StoredProduct; sought?: Claim } {
    const aside = new RowVerdict(false);
    const first = this.#filledBy(row, { values: row.values }, aside).find(
      ({ match }) => match === this.facts.model.product.match.find((each) => findsProduct(each, row.values)),
    );
    aside.withdraw();
    for (const error of aside.errors) if (error.code === 'ambiguous') verdict.reject(error);
    const key = first && this.#keyFoundBy(first, row, verdict);
    if (key === undefined) return { product: this.#formerProductOf(row), sought: first };
    return { product: isSet(key) ? this.facts.productWith(key) : undefined, sought: first };
  }

  /** The product that an earlier release made of this row. One that has a number of its own is another. */
  #formerProductOf({ values: now, formerly }: Row): StoredProduct | undefined {
    if (!formerly) return undefined;
    const values = { ...now, ...formerly };
    const aside = new RowVerdict(false);
    const [first] = this.#filledBy({ values }, { values }, aside);
    aside.withdraw();
    const [holder, another] = first?.holders ?? [];
    if (!first || !holder || holder.row || another) return undefined;

    const product = this.facts.productWith(holder.key as Id);
    const { match: matches } = this.facts.model.product;
    const unread = matches.slice(0, matches.indexOf(first.match)).flatMap(({ fields }) => fields);
    const isUnnumbered = unread.every(({ name, words, type }) => {
      const stored = product?.values[name];
      if (!isSet(stored) || isSet(values[name])) return true;
      return words.make === 'code' && typeof stored === 'string' && looksGenerated(stored, type.maxLength);
    });
    return isUnnumbered ? product : undefined;
  }

  #filledBy({ values }: Pick<Row, 'values'>, input: Input, verdict: RowVerdict): Filled[] {
    const { product } = this.facts.model;
    const filled: Filled[] = [];
    for (const match of product.match) {
      const cells = findsProduct(match, values) && this.lookups.soughtBy(match, input, verdict);
      const index = this.facts.indexFor(product, match);
      if (cells) filled.push({ match, cells, search: index.search, holders: index.holdersOf(cells) });
    }
    return filled;
  }

  /** Null where several stored products have the values. */
  #keyFoundBy({ match, holders }: Filled, row: Row, verdict: RowVerdict): Id | null | undefined {
    const keys = holders.filter((holder) => !holder.row).map(({ key }) => key as Id);
    if (keys.length < 2) return keys[0];
    const value = quote(describeValues(match.fields, row.values));
    const ids = describeKeys(keys.map((key) => shownId(this.facts.model, key)));
    const message = `The ${labelOf(match)} ${value} matches the products ${ids}. Rename or remove one of them, or use match=productId.`;
    verdict.reject({ field: match.fields[0]?.label ?? null, code: 'ambiguous', message });
    return null;
  }

  /** Lets later rows see the values that a planned product takes. */
  claim({ taken }: Matched, key: RowKey, row: Row, verdict: RowVerdict): Claim[] {
    for (const { holders } of taken) addHolder(holders, { key, row }, verdict);
    return taken;
  }

  #describe({ key, row }: Holder): string {
    if (!row) return `product ${shownId(this.facts.model, key as Id)}`;
    return `${describeRow(row.row, row.line)}, as the database compares text`;
  }
}

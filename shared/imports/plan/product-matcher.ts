import { describeValues, foldedValues } from '../../mapping/field.js';
import type { Match } from '../../mapping/model.js';
import type { Row } from '../../mapping/row.js';
import { describeRow, duplicateOf, findsProduct, labelOf } from '../../mapping/rules.js';
import { quote } from '../../problem.js';
import { shownId } from '../../products/stored-product.js';
import type { StoredProduct } from '../../products/stored-product.js';
import type { Id } from '../../values/value-type.js';
import { describeKeys } from './lookups/lookup-errors.js';
import type { LookupFinder } from './lookups/lookup-finder.js';
import type { Claim, Input, RowKey } from './planned-rows.js';
import { addHolder } from './lookups/row-index.js';
import type { Holder } from './lookups/row-index.js';
import type { RowVerdict } from './row-verdict.js';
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
    const { model } = this.facts;
    const filled: Filled[] = [];
    for (const match of model.product.match) {
      const cells = findsProduct(match, row.values) && this.lookups.soughtBy(match, input, verdict);
      const index = this.facts.indexFor(model.product, match);
      if (cells) filled.push({ match, cells, search: index.search, holders: index.holdersOf(cells) });
    }

    const [first] = filled;
    const candidates = first?.holders.filter((holder) => !holder.row) ?? [];
    if (first && candidates.length > 1) {
      const value = quote(describeValues(first.match.fields, row.values));
      const keys = describeKeys(candidates.map(({ key }) => shownId(model, key as Id)));
      const message = `The ${labelOf(first.match)} ${value} matches the products ${keys}. Rename or remove one of them.`;
      verdict.reject({ field: first.match.fields[0]?.label ?? null, code: 'ambiguous', message });
      return { taken: [] };
    }

    const product =
      this.isUpsert && candidates[0] ? this.facts.productWith(candidates[0].key as Id) : undefined;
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
    return { found: product && first && { product, by: first.match }, taken };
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

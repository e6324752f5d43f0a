import { randomBytes } from 'node:crypto';
import { isSet, pathLevels, valueIn } from '../../mapping/field.js';
import type { Values } from '../../mapping/field.js';
import { isLookup } from '../../mapping/model.js';
import type { Binding, MappedTable } from '../../mapping/model.js';
import { foldAccents } from '../../values/fold.js';
import type { Value } from '../../values/value-type.js';
import { addHolder } from './lookups/row-index.js';
import type { RowIndex, RowIndexes } from './lookups/row-index.js';
import type { Input, NewRow } from './planned-rows.js';
import type { RowVerdict } from './row-verdict.js';

/** How many numbers past those that a chunk needs are looked up. After them, a slug gets a random ending. */
const spareNumbers = 10;

function slugOf({ column }: Binding, source: Value, ending = ''): string {
  const text = foldAccents(String(source).toLowerCase()).replaceAll('ß', 'ss');
  const words = text.match(/[\p{L}\p{M}\p{N}]+/gu)?.join('-') ?? '';
  const room = (column.valueType.maxLength ?? Infinity) - ending.length;
  return words && words.slice(0, Math.max(1, room)).replace(/[-\ud800-\udbff]$/, '') + ending;
}

/** Makes slugs that no other row of their table has: `bell`, `bell-2`, `bell-3`. */
export class Slugs {
  #counts = new Map<Binding, { index: RowIndex; bySlug: Map<string, number> }>();

  constructor(private readonly indexes: RowIndexes) {}

  #indexFor(mapped: MappedTable, binding: Binding): RowIndex {
    const { column } = binding;
    return this.indexes.of(binding, mapped, () => ({
      by: [column],
      isUnique: mapped.uniqueColumns.includes(column),
    }));
  }

  want(mapped: MappedTable, inputs: Values[]): void {
    const isTree = isLookup(mapped) && mapped.tree !== undefined;
    for (const binding of mapped.bindings.filter(({ make }) => make === 'slug')) {
      const [index, bySlug] = [this.#indexFor(mapped, binding), new Map<string, number>()];
      const sources = inputs.map((values) => valueIn(values, binding.slugOf ?? '')).filter(isSet);
      // All products of one brand need one row between them.
      const distinct = isLookup(mapped) ? [...new Set(sources)] : sources;
      for (const source of isTree ? distinct.flatMap((path) => pathLevels(String(path))) : distinct) {
        const slug = slugOf(binding, source);
        if (slug) index.want([slug]);
        bySlug.set(slug, (bySlug.get(slug) ?? 0) + 1);
      }
      this.#counts.set(binding, { index, bySlug });
    }
  }

  /** Call it when the plain slugs have been looked up. */
  wantNumbered(): void {
    for (const [binding, { index, bySlug }] of this.#counts) {
      for (const [slug, count] of bySlug) {
        if (!slug || count + index.peek([slug]).length < 2) continue;
        for (let number = 2; number <= count + spareNumbers; number++)
          index.want([slugOf(binding, slug, `-${number}`)]);
      }
    }
  }

  /** Undefined where there is nothing to make it from. */
  make(binding: Binding, input: Input, row: NewRow, verdict: RowVerdict): string | undefined {
    let source: Value | undefined;
    for (let at: Input | undefined = input; at && !isSet(source); at = at.outer)
      source = valueIn(at.values, binding.slugOf ?? '');
    const plain = isSet(source) ? slugOf(binding, source) : '';
    const index = this.#indexFor(row.mapped, binding);
    // The items of a list that take their product's name are meant to share its slug.
    if (!plain || !index.wasWanted([plain])) return plain || undefined;

    for (let number = 1; ; number++) {
      const slug = number === 1 ? plain : slugOf(binding, plain, `-${number}`);
      if (!index.wasWanted([slug])) return slugOf(binding, plain, `-${randomBytes(4).toString('hex')}`);
      const holders = index.holdersOf([slug]);
      if (holders.length > 0) continue;
      addHolder(holders, { key: row }, verdict);
      row.claims.push({ search: index.search, cells: [slug] });
      return slug;
    }
  }
}

import type { LiveColumn, LiveTable } from '../live-table.js';
import { keyOf } from './column-kinds.js';
import { keyWords, productWords } from './vocabulary.js';
import { plain, singular, wordsOf } from './words.js';

/** The words of a key column without the one that marks it as a key: `brand_id` and `id_brand` give `brand`. */
export function thingOf(columnName: string): string[] {
  const words = wordsOf(columnName);
  if (keyWords.has(words.at(-1) ?? '')) return words.slice(0, -1);
  if (keyWords.has(words[0] ?? '')) return words.slice(1);
  const [, before, after] = /^(.{4,})(?:id|nr)$|^id(?!ent)(.{5,})$/.exec(words.join(' ')) ?? [];
  return (before ?? after)?.split(' ') ?? words;
}

/** What one row may be called, longest first. `wh_stock_items` gives `whstockitem`, `stockitem` and `item`. */
export function nounsOf(table: LiveTable): string[] {
  const words = wordsOf(table.name);
  const endings = words.map((_, start) => singular(plain(words.slice(start).join(' '))));
  const fromKey = plain(thingOf(keyOf(table)?.name ?? '').join(' '));
  return [...new Set([...endings, fromKey])]
    .filter((noun) => noun !== '')
    .sort((a, b) => b.length - a.length);
}

/** A column's name, and what is left of it without its table's: `product_name` and `nom_produit` name a product. */
export function stemsOf(table: LiveTable, column: LiveColumn): string[] {
  const whole = plain(column.name);
  const stems = [...nounsOf(table), plain(table.name), ...productWords.all].flatMap((noun) => {
    if (whole.startsWith(noun)) return [whole.slice(noun.length)];
    return whole.endsWith(noun) ? [whole.slice(0, -noun.length)] : [];
  });
  return [whole, ...stems];
}

/** Drops the leading words that only repeat the owner: a product's `ProductCategory` is its `category`. */
export function withoutOwner(words: string[], owner: LiveTable): string[] {
  const nouns = nounsOf(owner);
  for (let count = words.length - 1; count > 0; count--) {
    const lead = singular(plain(words.slice(0, count).join(' ')));
    if (nouns.includes(lead) || productWords.has(lead)) return words.slice(count);
  }
  return words;
}

/** What a table's name adds to its owner's. Beside `shop_product`, `shop_productreview` adds `review`. */
export function addedName(table: LiveTable, owner: LiveTable): string {
  const shared = wordsOf(owner.name).map(singular);
  const withoutNoun = (word: string): string => {
    const noun = nounsOf(owner).find((each) => word.startsWith(each) && word.length > each.length + 2);
    return word.slice(noun?.length ?? 0);
  };
  return wordsOf(table.name)
    .filter((word) => !shared.includes(singular(word)))
    .map(withoutNoun)
    .join(' ');
}

/** Whether a table is named after another, as `ProductBarcodes` is after `Products`. */
export function isNamedAfter(table: LiveTable, owner: LiveTable): boolean {
  return nounsOf(owner).some((noun) => plain(table.name).includes(noun));
}

import type { ColumnMatch } from '../columns.js';
import { rank } from '../headers.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source.js';
import type { Shop } from './shop.js';
import { ShopRow } from './shop-row.js';
import type { ShopHeader } from './shop-row.js';

/** What the dialect says of each column, as far as the mapping has fields for it. */
export async function shopColumnsOf(
  shop: Shop,
  header: ShopHeader,
  source: Source,
  { headers }: Reading,
): Promise<ColumnMatch[]> {
  const matches: ColumnMatch[] = [];
  for (const [field, patterns] of Object.entries(shop.columns)) {
    if (!headers.names.includes(field)) continue;
    const columns = patterns.flatMap((pattern) => header.columnsOf(pattern));
    for (const [nth, column] of columns.slice(0, field === 'photos' ? undefined : 1).entries())
      matches[column] = { field, rank: rank.shop, nth: nth || undefined };
  }

  const ignored = shop.ignores?.(header);
  for (const column of ignored ? header.columnsOf(ignored) : [])
    matches[column] = 'It means something else in this shop.';

  const kinds =
    (headers.names.includes('listPrice') && shop.prices?.map((kind) => header.columnsOf(kind))) || [];
  const prices = [...new Set(kinds.flat())];
  const filled = prices.length > 1 ? await filledAmong(prices, header, source) : prices;
  const best = kinds
    .map((columns) => columns.filter((column) => filled.includes(column)))
    .find(({ length }) => length > 0);
  for (const column of best ?? []) matches[column] = { field: 'listPrice', rank: rank.shop };
  return matches;
}

async function filledAmong(columns: number[], header: ShopHeader, source: Source): Promise<number[]> {
  const filled = new Set<number>();
  for await (const rows of source.rows()) {
    for (const { cells } of rows.filter(({ defect }) => !defect)) {
      const row = new ShopRow(header, cells);
      for (const column of columns) if (row.at(column)) filled.add(column);
    }
  }
  return [...filled];
}

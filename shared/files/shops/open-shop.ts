import { layOut } from '../columns.js';
import type { Reading } from '../reading.js';
import { isOwnExport } from '../source.js';
import type { Source } from '../source.js';
import { google } from './dialects/google.js';
import { magento } from './dialects/magento.js';
import { medusa } from './dialects/medusa.js';
import { odoo } from './dialects/odoo.js';
import { prestashop } from './dialects/prestashop.js';
import { shopify } from './dialects/shopify.js';
import { square } from './dialects/square.js';
import { vendure } from './dialects/vendure.js';
import { woocommerce } from './dialects/woocommerce.js';
import { variantNote } from './shop.js';
import { shopColumnsOf } from './shop-columns.js';
import { ShopHeader } from './shop-row.js';
import { ShopRows } from './shop-rows.js';

const shops = [shopify, woocommerce, magento, medusa, vendure, square, prestashop, google, odoo];

/** Reads a table in the dialect of the shop that its header shows, if it shows one. */
export async function inShopDialect(source: Source, reading: Reading): Promise<Source> {
  const names = source.header;
  // Tables that were made for a shop can have its column names, and then so does our own export.
  if (!names || reading.options.shop === 'none' || isOwnExport(source)) return source;
  const header = new ShopHeader(names);
  const shop = shops.find((each) => each.recognises(header));
  if (!shop) return source;

  const shopColumns = await shopColumnsOf(shop, header, source, reading);
  const { columns } = layOut(names, { headers: reading.headers, overrides: reading.overrides, shopColumns });
  for (const column of shop.variants?.columns.flatMap((pattern) => header.columnsOf(pattern)) ?? [])
    if (!columns[column]?.field) shopColumns[column] = variantNote;
  const rows = new ShopRows(shop, header, columns, reading);
  await rows.lookAhead(source);
  return { ...source, shop: shop.name, shopColumns, rows: () => rows.of(source) };
}

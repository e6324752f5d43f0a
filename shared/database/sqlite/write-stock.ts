import { fold } from '../../values/fold.js';
import type { Stock } from '../../mapping/row.js';
import type { ChangeSet } from '../change-set.js';
import type { Database } from './database.js';
import { idByName } from './write-named.js';
import { now } from './write-products.js';
import type { IdOf } from './write-products.js';

const columns = 'ProductID, LocationID, Quantity, Shelf, Bin';

/** A stored location is found by its name as it was read: plain SQL may have left out its folded form. */
const asRead = 'json_each(?) AS j JOIN Location AS l ON l.Name = j.value->>1';

function stockRow(locationId: string): string {
  return `j.value->>0, ${locationId}, j.value->>2, j.value->>3, j.value->>4`;
}

function details({ quantity, shelf, bin }: Stock): unknown[] {
  return [quantity, shelf, bin];
}

export function writeStock(db: Database, { stockInserts, stockChanges }: ChangeSet, idOf: IdOf): void {
  const stored = stockRow('l.LocationID');
  db.runGuarded(
    `DELETE FROM ProductInventory WHERE (${columns}) IN (SELECT ${stored} FROM ${asRead})`,
    stockChanges.flatMap(({ productId, was, now }) =>
      now ? [] : [[productId, was.location, ...details(was)]],
    ),
  );
  db.runGuarded(
    `UPDATE ProductInventory AS i
     SET Quantity = j.value->>5, Shelf = j.value->>6, Bin = j.value->>7, ModifiedDate = ${now}
     FROM ${asRead} WHERE (i.ProductID, i.LocationID, i.Quantity, i.Shelf, i.Bin) = (${stored})`,
    stockChanges.flatMap(({ productId, was, now }) =>
      now ? [[productId, was.location, ...details(was), ...details(now)]] : [],
    ),
  );
  db.runOver(
    `INSERT INTO ProductInventory (${columns})
     SELECT ${stockRow(idByName('Location', 'j.value->>1'))} FROM json_each(?) AS j`,
    stockInserts.map((stock) => [idOf(stock.product), fold(stock.location), ...details(stock)]),
  );
}

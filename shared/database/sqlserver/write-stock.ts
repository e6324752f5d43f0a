import type { Stock } from '../../mapping/row.js';
import type { ChangeSet } from '../change-set.js';
import { jsonRows, storedText } from './json-rows.js';
import { productKeyCells } from './product-routes.js';
import { combine, expectRows, tsql } from './statements.js';
import type { Statement } from './statements.js';

const stockColumns = { Place: 'nvarchar(50)', Quantity: 'smallint', Shelf: 'nvarchar(10)', Bin: 'tinyint' };

/** Wide enough for whatever was read, so that the guard finds it and a detail that stays is written as it was. */
const storedColumns = { Place: storedText, Quantity: 'int', Shelf: storedText, Bin: 'int' };

function stockCells({ location, quantity, shelf, bin }: Stock): unknown[] {
  return [location, quantity, shelf, bin];
}

export function writeStock({ stockInserts, stockChanges }: ChangeSet): Statement {
  const removals = stockChanges.filter(({ now }) => !now);
  const updates = stockChanges.filter(({ now }) => now);
  const update =
    'UPDATE i SET Quantity = j.NewQuantity, Shelf = j.NewShelf, Bin = j.NewBin, ModifiedDate = GETDATE()';
  return combine([
    removals.length > 0 && changeStock('DELETE i', 'stockRemovals', removals),
    updates.length > 0 && changeStock(update, 'stockUpdates', updates),
    stockInserts.length > 0 && insertStock(stockInserts),
  ]);
}

function changeStock(action: string, parameter: string, changes: ChangeSet['stockChanges']): Statement {
  const columns = {
    ProductID: 'int',
    ...storedColumns,
    NewQuantity: storedColumns.Quantity,
    NewShelf: storedColumns.Shelf,
    NewBin: storedColumns.Bin,
  };
  const rows = changes.map(({ productId, was, now = was }) => [
    productId,
    ...stockCells(was),
    now.quantity,
    now.shelf,
    now.bin,
  ]);
  return tsql`
      ${action}
      FROM ${jsonRows(parameter, columns, rows)} AS j
      JOIN Production.Location AS l ON l.Name = j.Place
      JOIN Production.ProductInventory AS i ON i.ProductID = j.ProductID AND i.LocationID = l.LocationID
      WHERE i.Quantity = j.Quantity AND i.Shelf = j.Shelf AND i.Bin = j.Bin;
      ${expectRows(`${parameter}Count`, rows.length)}`;
}

/** The joins are outer, so that a key that finds nothing is a NULL and an error rather than a lost row. */
function insertStock(inserts: ChangeSet['stockInserts']): Statement {
  const rows = inserts.map((stock) => [...productKeyCells(stock.product), ...stockCells(stock)]);
  return tsql`
      INSERT INTO Production.ProductInventory (ProductID, LocationID, Quantity, Shelf, Bin)
      SELECT COALESCE(j.ProductID, p.ProductID), l.LocationID, j.Quantity, j.Shelf, j.Bin
      FROM ${jsonRows('stockInserts', { ProductID: 'int', rowguid: 'uniqueidentifier', ...stockColumns }, rows)} AS j
      LEFT JOIN @NewProduct AS p ON p.rowguid = j.rowguid
      LEFT JOIN Production.Location AS l ON l.Name = j.Place;`;
}

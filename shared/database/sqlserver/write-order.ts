import type { WriteOrder } from '../catalog.js';
import type { Run } from './connection.js';
import { jsonRows, jsonValues } from './json-rows.js';
import { combine, expectRows, tsql } from './statements.js';
import type { Statement } from './statements.js';

function orderRows(parameter: string, records: WriteOrder[]): Statement {
  const rows = records.map(({ productId, revision, stamps }) => [productId, revision, stamps]);
  return jsonRows(parameter, { ProductID: 'int', Revision: 'int', Stamps: 'nvarchar(max)' }, rows);
}

export async function readWriteOrder(run: Run, productIds: number[]): Promise<WriteOrder[]> {
  const [records] = await run<[WriteOrder[]]>(tsql`
    SELECT o.ProductID AS "productId", o.Revision AS "revision", o.Stamps AS "stamps"
    FROM ${jsonValues('ids', 'ProductID', 'int', productIds)} AS j
    JOIN ingest.WriteOrder AS o ON o.ProductID = j.ProductID;`);
  return records;
}

export function saveWriteOrder(records: WriteOrder[]): Statement {
  const known = records.filter(({ revision }) => revision > 0);
  const first = records.filter(({ revision }) => revision === 0);
  return combine([known.length > 0 && advance(known), first.length > 0 && begin(first)]);
}

function advance(records: WriteOrder[]): Statement {
  return tsql`
    UPDATE w SET Revision = j.Revision + 1, Stamps = j.Stamps
    FROM ${orderRows('knownOrder', records)} AS j
    JOIN ingest.WriteOrder AS w ON w.ProductID = j.ProductID
    WHERE w.Revision = j.Revision;
    ${expectRows('knownOrderCount', records.length)}`;
}

function begin(records: WriteOrder[]): Statement {
  return tsql`
    INSERT INTO ingest.WriteOrder (ProductID, Revision, Stamps)
    SELECT j.ProductID, 1, j.Stamps FROM ${orderRows('firstOrder', records)} AS j ORDER BY j.ProductID;`;
}

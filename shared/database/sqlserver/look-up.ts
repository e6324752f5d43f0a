import { columnFields, uniqueFields } from '../../mapping/fields.js';
import type { UniqueField } from '../../mapping/fields.js';
import { isAscii } from '../../values/fold.js';
import { photoHashLength } from '../../mapping/row.js';
import type { Facts, Inquiry } from '../catalog.js';
import type { Run } from './connection.js';
import { hasKey } from './receipts.js';
import { jsonRows, jsonValues, storedText } from './json-rows.js';
import { combine, tsql } from './statements.js';
import type { Statement } from './statements.js';

/** Every answer has this shape, so that they all come back as one result set. */
interface Answer {
  topic: string;
  number: number;
  id: number;
  text: string;
}

/** One read, outside any transaction. What it misses in a race, the unique indexes catch in the write. */
export async function lookUp(run: Run, inquiry: Inquiry): Promise<Facts> {
  const { receipt, keys, subcategories, photoHashes, needsUnits } = inquiry;
  const questions = [
    receiptExists(receipt),
    ...uniqueFields.filter((field) => keys[field].length > 0).map((field) => holders(field, keys[field])),
    // ASCII texts that differ for us differ under every collation.
    ...uniqueFields.filter((field) => !keys[field].every(isAscii)).map((field) => twins(field, keys[field])),
    ...(subcategories.length > 0 ? [parentCategories(subcategories)] : []),
    ...(photoHashes.length > 0 ? [knownPhotos(photoHashes)] : []),
    ...(needsUnits ? [units] : []),
  ];
  const [answers] = await run<[Answer[]]>(combine(questions, '\nUNION ALL\n'));

  const about = (topic: string): Answer[] => answers.filter((answer) => answer.topic === topic);
  return {
    hasReceipt: about('receipt').length > 0,
    holders: uniqueFields.flatMap((field) =>
      about(field).map(({ number, id }) => ({ field, position: number, productId: id })),
    ),
    twins: uniqueFields.flatMap((field) =>
      about(`${field}Twin`).map(({ number, id }) => ({ field, position: number, first: id })),
    ),
    subcategories: about('subcategory').map(({ number, text }) => ({ position: number, category: text })),
    photos: about('photo').map(({ number, id, text }) => ({ hash: text, photoId: id, isGone: number === 1 })),
    units: about('unit').map(({ text }) => text.trimEnd()),
  };
}

function select(topic: string, number: string, id: string, text = "N''"): string {
  const columns = [`CAST('${topic}' AS varchar(20)) AS "topic"`, `${number} AS "number"`, `${id} AS "id"`];
  return `SELECT ${columns.join(', ')}, CAST(${text} AS ${storedText}) COLLATE DATABASE_DEFAULT AS "text"`;
}

function positioned(name: string, texts: string[]): Statement {
  return jsonRows(name, { Position: 'int', Wanted: 'nvarchar(50)' }, [...texts.entries()]);
}

function receiptExists(receipt: Inquiry['receipt']): Statement {
  return tsql`
      ${select('receipt', 'r.Chunk', 'r.Attempt')}
      FROM ingest.Receipt AS r
      WHERE ${hasKey(receipt)}`;
}

/** TOP makes it one index seek a key. Given a join, a planner may read the whole table for every chunk. */
function holders(field: UniqueField, texts: string[]): Statement {
  const column = columnFields[field].column;
  return tsql`
      ${select(field, 'k.Position', 'p.ProductID')}
      FROM ${positioned(field, texts)} AS k
      CROSS APPLY (SELECT TOP (1) ProductID FROM Production.Product WHERE ${column} = k.Wanted) AS p`;
}

function twins(field: UniqueField, texts: string[]): Statement {
  return tsql`
      ${select(`${field}Twin`, 't.Position', 't.Earliest')}
      FROM (
        SELECT k.Position, MIN(k.Position) OVER (PARTITION BY k.Wanted) AS Earliest FROM ${positioned(field, texts)} AS k
      ) AS t
      WHERE t.Position <> t.Earliest`;
}

function parentCategories(names: string[]): Statement {
  return tsql`
      ${select('subcategory', 'k.Position', 's.ProductSubcategoryID', 'c.Name')}
      FROM ${positioned('subcategories', names)} AS k
      JOIN Production.ProductSubcategory AS s ON s.Name = k.Wanted
      JOIN Production.ProductCategory AS c ON c.ProductCategoryID = s.ProductCategoryID`;
}

/** The thumbnail's name is compared too, in case the table was emptied and the ID went to another photo. */
function knownPhotos(hashes: string[]): Statement {
  const isGone = `CASE WHEN LEFT(f.ThumbnailPhotoFileName, ${photoHashLength}) = k.Hash THEN 0 ELSE 1 END`;
  return tsql`
      ${select('photo', isGone, 'h.ProductPhotoID', 'h.Hash')}
      FROM ${jsonValues('hashes', 'Hash', `varchar(${photoHashLength})`, hashes)} AS k
      JOIN ingest.PhotoHash AS h ON h.Hash = k.Hash COLLATE Latin1_General_BIN2
      LEFT JOIN Production.ProductPhoto AS f ON f.ProductPhotoID = h.ProductPhotoID`;
}

const units: Statement = {
  text: `${select('unit', '0', '0', 'u.UnitMeasureCode')} FROM Production.UnitMeasure AS u`,
};

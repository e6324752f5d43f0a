import { photoHashLength } from '../../mapping/row.js';
import type { ChangeSet, NewPhoto } from '../change-set.js';
import { jsonRows, jsonValues } from './json-rows.js';
import { productKeyCells } from './product-routes.js';
import { parameter, tsql } from './statements.js';
import type { Statement } from './statements.js';

const hashType = `varchar(${photoHashLength})`;

/** The hash of the row `n` of `@NewPhoto`. */
export const newPhotoHash = `CAST(LEFT(n.ThumbnailName, ${photoHashLength}) AS ${hashType})`;

/**
 * All images travel in one binary parameter, and the JSON says where each one lies in it.
 * There is no ORDER BY, since the sort would copy the images and nothing rests on the order of their IDs.
 */
export function insertPhotos({ photos }: ChangeSet): Statement {
  let next = 1;
  const rows = photos.map(({ thumbnailName, fileName, bytes, thumbnail }) => {
    const start = next;
    next += bytes.length + thumbnail.length;
    return [thumbnailName, fileName, start, bytes.length, thumbnail.length];
  });
  const columns = {
    ThumbnailName: 'nvarchar(50)',
    LargeName: 'nvarchar(50)',
    StartsAt: 'int',
    LargeSize: 'int',
    ThumbnailSize: 'int',
  };
  const gone = photos.filter((photo) => photo.goneId !== undefined);
  const images = parameter(
    'images',
    Buffer.concat(photos.flatMap(({ bytes, thumbnail }) => [bytes, thumbnail])),
  );

  return tsql`${gone.length > 0 ? forgetGonePhotos(gone) : ''}
      INSERT INTO Production.ProductPhoto (ThumbnailPhotoFileName, LargePhotoFileName, LargePhoto, ThumbNailPhoto)
      OUTPUT inserted.ThumbnailPhotoFileName, inserted.ProductPhotoID INTO @NewPhoto (ThumbnailName, ProductPhotoID)
      SELECT j.ThumbnailName, j.LargeName,
        SUBSTRING(${images}, j.StartsAt, j.LargeSize), SUBSTRING(${images}, j.StartsAt + j.LargeSize, j.ThumbnailSize)
      FROM ${jsonRows('photos', columns, rows)} AS j;
      INSERT INTO ingest.PhotoHash (Hash, ProductPhotoID)
      SELECT ${newPhotoHash}, n.ProductPhotoID FROM @NewPhoto AS n ORDER BY n.ThumbnailName;`;
}

function forgetGonePhotos(photos: NewPhoto[]): Statement {
  const rows = photos.map(({ hash, goneId }) => [hash, goneId]);
  return tsql`
      DELETE h FROM ingest.PhotoHash AS h
      JOIN ${jsonRows('gone', { Hash: hashType, ProductPhotoID: 'int' }, rows)} AS j
        ON h.Hash = j.Hash COLLATE Latin1_General_BIN2 AND h.ProductPhotoID = j.ProductPhotoID;`;
}

export function unlinkPhotos({ unlinked }: ChangeSet): Statement {
  return tsql`
      DELETE l FROM Production.ProductProductPhoto AS l
      JOIN ${jsonValues('unlinked', 'ProductID', 'int', unlinked)} AS j ON j.ProductID = l.ProductID;`;
}

export function linkPhotos({ links, photos }: ChangeSet): Statement {
  const thumbnailNames = new Map(photos.map(({ hash, thumbnailName }) => [hash, thumbnailName]));
  const columns = {
    ProductID: 'int',
    rowguid: 'uniqueidentifier',
    ProductPhotoID: 'int',
    ThumbnailName: 'nvarchar(50)',
    Position: 'int',
  };
  const rows = links.map(({ product, photo, position }) => [
    ...productKeyCells(product),
    ...(typeof photo === 'number' ? [photo, null] : [null, thumbnailNames.get(photo)]),
    position,
  ]);
  return tsql`
      INSERT INTO Production.ProductProductPhoto (ProductID, ProductPhotoID, "Primary", ModifiedDate)
      SELECT COALESCE(j.ProductID, p.ProductID), COALESCE(j.ProductPhotoID, f.ProductPhotoID),
        CAST(CASE j.Position WHEN 0 THEN 1 ELSE 0 END AS bit), DATEADD(millisecond, 10 * j.Position, GETDATE())
      FROM ${jsonRows('links', columns, rows)} AS j
      LEFT JOIN @NewProduct AS p ON p.rowguid = j.rowguid
      LEFT JOIN @NewPhoto AS f ON f.ThumbnailName = j.ThumbnailName COLLATE Latin1_General_BIN2;`;
}

import type { DriftKind, DriftWindow } from '../catalog.js';
import type { Run } from './connection.js';

const checks: Record<DriftKind, { table: string; key: string; find: string }> = {
  noPrimaryPhoto: {
    table: 'Product',
    key: 'ProductID',
    find: `SELECT ProductID AS "id" FROM Production.ProductProductPhoto
      WHERE ProductID > @after AND ProductID <= @last
      GROUP BY ProductID HAVING MAX(CAST("Primary" AS int)) = 0 ORDER BY ProductID;`,
  },
  orphanedPhoto: {
    table: 'ProductPhoto',
    key: 'ProductPhotoID',
    find: `SELECT f.ProductPhotoID AS "id" FROM Production.ProductPhoto AS f
      WHERE f.ProductPhotoID > @after AND f.ProductPhotoID <= @last
        AND NOT EXISTS (SELECT 1 FROM Production.ProductProductPhoto AS l WHERE l.ProductPhotoID = f.ProductPhotoID)
      ORDER BY f.ProductPhotoID;`,
  },
};

export async function findDrift(
  run: Run,
  kind: DriftKind,
  after: number,
  limit: number,
): Promise<DriftWindow> {
  const { table, key, find } = checks[kind];
  const [[window]] = await run<[Omit<DriftWindow, 'found'>[]]>({
    text: `SELECT COUNT(*) AS "checked", MAX(w.${key}) AS "last"
      FROM (SELECT TOP (@limit) ${key} FROM Production.${table} WHERE ${key} > @after ORDER BY ${key}) AS w;`,
    parameters: { after, limit },
  });
  if (!window || window.last === null) return { checked: 0, last: null, found: [] };
  const [found] = await run<[{ id: number }[]]>({ text: find, parameters: { after, last: window.last } });
  return { ...window, found: found.map(({ id }) => id) };
}

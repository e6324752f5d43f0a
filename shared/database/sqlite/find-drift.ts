import type { DriftKind, DriftWindow } from '../catalog.js';
import type { Database } from './database.js';

const checks: Record<DriftKind, { table: string; condition: string }> = {
  noPrimaryPhoto: {
    table: 'Product',
    condition: '(SELECT max(l."Primary") FROM ProductProductPhoto AS l WHERE l.ProductID = w.id) = 0',
  },
  orphanedPhoto: {
    table: 'ProductPhoto',
    condition: 'NOT EXISTS (SELECT 1 FROM ProductProductPhoto AS l WHERE l.ProductPhotoID = w.id)',
  },
};

export function findDrift(db: Database, kind: DriftKind, after: number, limit: number): DriftWindow {
  const { table, condition } = checks[kind];
  const [window] = db.all<{ checked: number; last: number | null; found: string }>(
    `SELECT count(*) AS checked, max(w.id) AS last, json_group_array(w.id) FILTER (WHERE ${condition}) AS found
     FROM (SELECT ${table}ID AS id FROM ${table} WHERE ${table}ID > ? ORDER BY 1 LIMIT ?) AS w`,
    after,
    limit,
  );
  return { checked: 0, last: null, ...window, found: JSON.parse(window?.found ?? '[]') as number[] };
}

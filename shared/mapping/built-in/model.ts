import { hashColumn, revisionColumn, serviceColumn, serviceTable, stampsColumn } from '../ledger.js';
import type { Ledger } from '../ledger.js';
import type { Model } from '../model.js';
import { resolveMapping } from '../resolve/resolve.js';
import { earlierVersions } from './earlier-versions.js';
import { builtInFile } from './mapping.js';
import { builtInTables } from './tables.js';

const productId = serviceColumn('ProductID', 'int');
const photoId = serviceColumn('ProductPhotoID', 'int');
const photoHashes = { table: serviceTable('PhotoHash', [hashColumn, photoId]), where: [], rowKey: photoId };

/** The second migration made these two for it. */
const ledger: Ledger = {
  order: {
    table: serviceTable('WriteOrder', [productId, revisionColumn, stampsColumn]),
    where: [],
    rowKey: productId,
  },
  imagesOf: () => photoHashes,
};

/** The mapping of a service that is given none. Its types are SQL Server's on both engines. */
export const builtInModel: Model = {
  ...resolveMapping({ file: builtInFile, live: { engine: 'sqlserver', tables: builtInTables } }),
  ledger,
  hash: undefined,
  earlierVersions,
};

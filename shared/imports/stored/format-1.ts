// Chunks and receipts as releases up to 0.2.0 stored them, when there was no mapping but the built-in one.
import type { Values } from '../../mapping/field.js';
import type { Row } from '../../mapping/row.js';
import type { Id } from '../../values/value-type.js';
import type { Manifest } from './manifest.js';
import type { Abandonment, ProductBefore, ReceiptResults, RowOutcome } from './receipt.js';
import { rowguidMaker } from './rowguid.js';
import { generatedCode } from './upload-id.js';

export interface RowOfFormat1 extends Row {
  inventory?: Values[] | null;
  rivalCategory?: string;
}

export function upgradeRow({ inventory, rivalCategory, ...row }: RowOfFormat1): Row {
  return {
    ...row,
    values: inventory === undefined ? row.values : { ...row.values, inventory },
    rivals: rivalCategory === undefined ? undefined : { category: rivalCategory },
  };
}

interface OutcomeOfFormat1 extends Omit<RowOutcome<number>, 'before'> {
  /** A stored photo's ID, or the hash of a new one. */
  photos?: Id[];
  before?: Omit<ProductBefore, 'lists'> & { inventory: Values[] };
}

export interface ResultsOfFormat1 {
  /** Without the rows that simply became new products. */
  rows: OutcomeOfFormat1[];
  /** The IDs, by hash, of the chunk's images that were in the catalog before. */
  knownPhotos?: Record<string, number>;
  abandoned?: Abandonment;
}

/** The identities are those of products by rowguid, and of photos by hash. */
export function upgradeResults(
  manifest: Manifest,
  rows: Row[],
  stored: ResultsOfFormat1,
  identitiesText: string,
): ReceiptResults<Id> {
  // SQL Server writes a rowguid in upper case.
  const identities = JSON.parse(identitiesText.toLowerCase()) as Record<string, number>;
  const listed = new Map(stored.rows.map((outcome) => [outcome.row, outcome]));
  const rowguidOf = rowguidMaker(manifest);

  function newProduct({ row, values, photos }: Row): OutcomeOfFormat1 | undefined {
    const rowguid = rowguidOf(row);
    if (identities[rowguid] === undefined) return undefined;
    const productNumber =
      (values.productNumber as string | undefined) ?? generatedCode(manifest.uploadId, row);
    return { row, outcome: 'inserted', productNumber, rowguid, photos: photos?.map(({ hash }) => hash) };
  }

  function upgrade({ photos = [], before, ...outcome }: OutcomeOfFormat1): RowOutcome<Id> {
    if (outcome.rowguid === undefined) return outcome;
    return {
      ...outcome,
      productId: outcome.productId ?? identities[outcome.rowguid],
      photoIds: photos.flatMap((photo) =>
        typeof photo === 'number' ? photo : (identities[photo] ?? stored.knownPhotos?.[photo] ?? []),
      ),
      before: before && {
        versions: before.versions,
        wasChecked: before.wasChecked,
        lists: { inventory: before.inventory },
      },
    };
  }
  const outcomes = rows.flatMap((row) => listed.get(row.row) ?? newProduct(row) ?? []);
  return { rows: outcomes.map(upgrade), abandoned: stored.abandoned };
}

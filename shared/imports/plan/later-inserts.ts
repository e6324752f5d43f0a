// A plain insert stores nothing for each row. Where no GUID of the product's own says when it was imported, a mark for
// each chunk leads to the receipt that has its key.
import type { Change } from '../../database/changes.js';
import { scopeOf } from '../../mapping/ledger.js';
import type { Model } from '../../mapping/model.js';
import { shownId } from '../../products/stored-product.js';
import { runSteps } from '../../products/stored-rows.js';
import type { Id } from '../../values/value-type.js';
import { rankOf } from '../stored/manifest.js';
import { addMarks, marksAfter, ownerOf, readMarks } from '../stored/marks.js';
import type { StoredMark } from '../stored/marks.js';
import { insertedKeys, receiptKey } from '../stored/receipt.js';
import { productGuidOf } from './cells.js';
import type { PlanJob } from './chunk-plan.js';

function ownerFor({ product }: Model): string {
  return ownerOf('inserted', scopeOf(product));
}

export function markInsert({ model, manifest, chunk }: PlanJob): Change[] {
  if (productGuidOf(model)) return [];
  const { uploadId, attempt } = receiptKey(manifest, chunk);
  return addMarks(uploadId, [
    { owner: ownerFor(model), subject: `${chunk}/${attempt}`, at: rankOf(manifest) },
  ]);
}

/** The IDs that inserts which were accepted after this import have given out. */
export async function insertedLater({ catalog, model, manifest }: PlanJob): Promise<Set<Id>> {
  let marks: StoredMark[] = [];
  if (!productGuidOf(model))
    await runSteps(catalog, [
      readMarks(marksAfter(ownerFor(model), rankOf(manifest)), (found) => void (marks = found)),
    ]);
  const ids = new Set<Id>();
  for (const { uploadId, subject } of marks) {
    const [chunk = 0, attempt = 0] = subject.split('/').map(Number);
    const receipt = await catalog.readReceipt({ uploadId, chunk, attempt });
    for (const key of receipt ? insertedKeys(receipt) : []) ids.add(shownId(model, key));
  }
  return ids;
}

import type { RowReader } from '../../../database/reading.js';
import { mapInTurns } from '../../../in-turns.js';
import type { Model } from '../../../mapping/model.js';
import type { StoredRow } from '../../../products/stored-rows.js';
import type { Tally } from '../../stored/journal.js';
import type { RowOutcome } from '../../stored/receipt.js';
import { groupBy } from '../changes/inserts.js';
import { Edits } from '../planned-rows.js';
import type { RowEffect } from '../planned-rows.js';
import { differingValues, fieldChanges, largeChanges } from './field-changes.js';
import { Projection } from './projection.js';

/** If each further row showed all of a longer list, results would grow with the square of its length. */
const mostRowsShownAgain = 20;

interface States {
  effect: RowEffect;
  before: StoredRow;
  after: StoredRow;
  isExcerpt?: boolean;
}

/** The row with only those items of its lists that the edits touch. */
function excerptOf(row: StoredRow, touched: ReadonlySet<StoredRow>): StoredRow {
  const excerpt = row.copy();
  for (const [child, rows] of row.children) {
    const items = rows.filter((item) => item.tree.some((each) => touched.has(each)));
    excerpt.setRows(child, child.list ? items : rows.map((only) => excerptOf(only, touched)));
  }
  return excerpt;
}

/** The rows of one product, each starting from what those before it have left. */
function statesOf(product: StoredRow, effects: RowEffect[], projection: Projection): States[] {
  const isLong = effects.length > 1 && effects.length + product.tree.length > mostRowsShownAgain;
  const soFar = new Edits();
  let after = product;
  return effects.map((effect, at) => {
    const { edits } = effect;
    if (isLong && at > 0) {
      const before = excerptOf(
        product,
        new Set([...edits.deletes, ...edits.updates.map(({ stored }) => stored)]),
      );
      return { effect, before, after: projection.after(before, edits), isExcerpt: true };
    }
    const before = after;
    soFar.add(edits);
    after = projection.after(product, soFar);
    return { effect, before, after };
  });
}

function touchesPhotos({ inserts, updates, deletes }: Edits): boolean {
  return (
    inserts.some(({ mapped }) => mapped.holdsPhoto) ||
    deletes.some(({ mapped }) => mapped.holdsPhoto) ||
    updates.some(
      ({ stored: { mapped }, set }) =>
        mapped.holdsPhoto &&
        mapped.bindings.some(({ photo, lookup, column }) => (photo ?? lookup?.holdsPhoto) && set.has(column)),
    )
  );
}

function describe(
  model: Model,
  { effect, before, after, isExcerpt }: States,
  projection: Projection,
): RowOutcome {
  const { outcome, edits } = effect;
  const [from, to] = [differingValues(before, after), differingValues(after, before)];
  const changes = fieldChanges(model, from, to);
  outcome.changes = isExcerpt ? changes.map((change) => ({ ...change, isExcerpt })) : changes;
  if (touchesPhotos(edits))
    outcome.photoChange = { from: projection.photosOf(before), to: projection.photosOf(after) };
  const large = largeChanges(model, from, to);
  if (large.length > 0) outcome.warnings = [...(outcome.warnings ?? []), ...large];
  return outcome;
}

/** Adds to the outcome of each updated row what it changes, and counts the rows by field. */
export async function reportChanges(reader: RowReader, model: Model, effects: RowEffect[]): Promise<Tally> {
  const projection = new Projection(model);
  const updating = effects.filter(({ outcome }) => outcome.outcome === 'updated');
  const byProduct = groupBy(updating, ({ product }) => product?.row);
  const states = await mapInTurns([...byProduct], ([row, group]) =>
    row ? statesOf(row, group, projection) : [],
  );
  await projection.complete(reader);

  const counts = new Map<string, number>();
  const count = (field: string): void => void counts.set(field, (counts.get(field) ?? 0) + 1);
  const described = await mapInTurns(states.flat(), (each) => describe(model, each, projection));
  for (const { changes = [], photoChange } of described) {
    for (const { field } of changes) count(field);
    if (photoChange) count('photos');
  }
  return { fields: Object.fromEntries(counts) };
}

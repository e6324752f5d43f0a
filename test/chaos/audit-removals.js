import { isDeepStrictEqual } from 'node:util';
import { groupBy } from './grouping.js';

const deeds = { insert: 'inserted', upsert: 'updated', delete: 'deleted' };
const opposites = { inserted: 'deleted', updated: 'updated', deleted: 'inserted' };

/** That the undos have left the tables as they were shows in the audit of all products. This holds their reports. */
export function auditUndos(imports, faults) {
  for (const { mode, rows, status, undo } of imports) {
    for (const [index, { outcome, productId }] of status.results.entries()) {
      const back = undo.results.find(({ undoesRow }) => undoesRow === index + 1);
      const isRight =
        outcome === deeds[mode] && back?.outcome === opposites[outcome] && back.productId === productId;
      if (!isRight)
        faults.mismatched.push(`${rows[index].productNumber} was ${outcome}, and then ${back?.outcome}`);
    }
  }
}

/** Of upserts and deletes of one product, the one that was accepted last decides. Returns the other products. */
export function auditDeletes(imports, products, faults) {
  const reports = imports.flatMap(({ mode, rows, status }) =>
    rows.map((row, index) => ({ mode, row, outcome: status.results[index].outcome })),
  );
  const byNumber = groupBy(reports, ({ row }) => row.productNumber);
  const stored = groupBy(products, ({ number }) => number);

  for (const [number, history] of byNumber) {
    const { mode, row } = history.at(-1);
    const copies = stored.get(number) ?? [];
    const count = (wanted) => history.filter(({ outcome }) => outcome === wanted).length;
    if (copies.length > 1) faults.doubled.push(`${number} is stored twice`);
    if (mode === 'delete' && copies.length > 0) faults.orphaned.push(`${number} was deleted, and is stored`);
    if (mode === 'upsert' && copies.length === 0) faults.lost.push(`${number} is not stored`);
    const isAsReported =
      count('inserted') - count('deleted') === copies.length &&
      count('rejected') === 0 &&
      copies.every((product) => hasValuesOf(product, row));
    if (!isAsReported) faults.mismatched.push(`${number} is not as reported`);
  }
  return products.filter(({ number }) => !byNumber.has(number));
}

export function hasValuesOf(product, row) {
  return (
    product.name === row.name &&
    Number(product.price) === Number(row.listPrice) &&
    Object.entries(product.details).every(([field, value]) => isDeepStrictEqual(value, row[field]))
  );
}

import { isDeepStrictEqual } from 'node:util';
import { auditDeletes, auditUndos, hasValuesOf } from './audit-removals.js';
import { groupBy } from './grouping.js';

/**
 * Holds what the service acknowledged and reported against the tables, read with plain SQL.
 * `imports` are `{ rows, status }`, each client's in the order in which they were accepted.
 */
export async function audit(imports, database, tables) {
  const faults = { lost: [], doubled: [], orphaned: [], mismatched: [] };
  const stored = await tables.read(database);
  const undone = imports.filter(({ isUndone }) => isUndone);
  const fleeting = imports.filter(({ mayBeDeleted }) => mayBeDeleted);
  const lasting = imports.filter(({ isUndone, mayBeDeleted }) => !isUndone && !mayBeDeleted);
  const claims = collectClaims(lasting, faults);
  const reports = [...claims.values()].flat();
  const lookupsOf = (some) => new Set(some.flatMap(({ rows }) => rows).flatMap(tables.lookupsOf));
  // A value that a later upsert has overtaken is not written, so its lookup is not made.
  const written = reports.filter(({ result }) => !result.warnings?.some(({ code }) => code === 'superseded'));
  // An undo removes those that its import made, if no product has them at that moment.
  const removable = lookupsOf(undone);
  const needed = written.flatMap(({ row }) => tables.lookupsOf(row)).filter((name) => !removable.has(name));

  auditUndos(undone, faults);
  auditProducts({ ...stored, products: auditDeletes(fleeting, stored.products, faults) }, claims, faults);
  auditChildren(stored, faults);
  auditPhotos(stored, faults);
  auditLookups(stored, lookupsOf(imports), new Set(needed), faults);
  return faults;
}

function collectClaims(imports, faults) {
  const claims = new Map();
  for (const { rows, status } of imports) {
    for (const [index, row] of rows.entries()) {
      const result = status?.results[index];
      if (row.size) {
        if (result?.outcome !== 'rejected')
          faults.mismatched.push(`${row.productNumber} is wrong, and was not rejected`);
      } else if (result?.errors?.[0].code === 'duplicate') {
        // No two inserts share a number, so the row has met itself.
        faults.doubled.push(`${row.productNumber} was run twice`);
      } else if (result?.productId === undefined) {
        faults.lost.push(`${row.productNumber} ended as ${result?.outcome}`);
      } else {
        claims.set(row.productNumber, [...(claims.get(row.productNumber) ?? []), { row, result }]);
      }
    }
  }
  return claims;
}

function auditProducts({ products, photos, photoLinks }, claims, faults) {
  const byNumber = groupBy(products, ({ number }) => number);
  const linksOf = groupBy(photoLinks, ({ product }) => product);
  const photoNames = new Map(photos.map(({ id, name }) => [id, name]));

  for (const [number, reports] of claims) {
    const [product, twin] = byNumber.get(number) ?? [];
    if (!product) faults.lost.push(`${number} is not stored`);
    const inserts = reports.filter(({ result }) => result.outcome === 'inserted').length;
    if (twin || inserts > 1) faults.doubled.push(`${number} was inserted more than once`);
    if (inserts === 0) faults.mismatched.push(`${number} is reported as inserted by no row`);
    const photoIds = (linksOf.get(product?.id) ?? []).map(({ photo }) => photo);
    if (product && !matches(product, reports, photoIds, photoNames))
      faults.mismatched.push(`${number} is not as reported`);
  }
  for (const number of byNumber.keys()) {
    if (!claims.has(number)) faults.orphaned.push(`${number} is stored, and no result says so`);
  }
}

/** Every report has the stored identities, and the values and lists are those of the row that was accepted last. */
function matches(product, reports, photoIds, photoNames) {
  const { row, result: last } = reports.at(-1);
  const hasIdentities = ({ result }) =>
    result.productId === product.id &&
    result.rowguid === product.rowguid &&
    String(result.photoIds) === String(photoIds) &&
    // Stock is merged, so its rows keep their keys.
    isDeepStrictEqual(result.childIds?.inventory, product.childIds?.inventory);
  return (
    reports.every(hasIdentities) &&
    isDeepStrictEqual(last.childIds, product.childIds) &&
    hasValuesOf(product, row) &&
    String(photoIds.map((id) => photoNames.get(id))) ===
      String((row.photos ?? []).map(({ fileName }) => fileName))
  );
}

function auditChildren({ products, children, photoLinks }, faults) {
  const ids = new Set(products.map(({ id }) => id));
  for (const { product } of [...children, ...photoLinks]) {
    if (!ids.has(product)) faults.orphaned.push(`a row belongs to product ${product}, which is not stored`);
  }
}

function auditPhotos({ photos, photoLinks }, faults) {
  const linked = new Set(photoLinks.map(({ photo }) => photo));
  for (const { id } of photos) {
    if (!linked.has(id)) faults.orphaned.push(`photo ${id} has no product`);
  }
  for (const [name, copies] of groupBy(photos, (photo) => photo.name)) {
    if (copies.length > 1) faults.doubled.push(`${name} is stored twice`);
  }
}

function auditLookups({ lookups }, wanted, needed, faults) {
  const stored = groupBy(lookups, (name) => name);
  for (const [name, copies] of stored) {
    if (copies.length > 1) faults.doubled.push(`${name} is stored twice`);
    if (!wanted.has(name)) faults.orphaned.push(`${name} is stored, and no product asked for it`);
  }
  for (const name of needed) {
    if (!stored.has(name)) faults.lost.push(`${name} is not stored`);
  }
}

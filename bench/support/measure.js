import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}

export const median = (values) => percentile(values, 0.5);

export async function timed(action) {
  const start = performance.now();
  const result = await action();
  return { ms: performance.now() - start, result };
}

/**
 * Runs every sequence once a round, starting with a different one each time, and gives each step's median time.
 * A step is `async () => milliseconds`, so that it can keep its setup and its checks off the clock.
 */
export async function interleaveSequences(sequences, repeats) {
  const names = Object.keys(sequences);
  const times = {};
  for (let round = 0; round < repeats; round++) {
    for (const index of names.keys()) {
      const name = names[(index + round) % names.length];
      for (const [step, run] of Object.entries(sequences[name]))
        (times[`${name} ${step}`.trim()] ??= []).push(await run());
    }
  }
  for (const [name, all] of Object.entries(times))
    console.log(`  ${name.padEnd(18)} ${all.map((ms) => ms.toFixed(0).padStart(6)).join(' ')} ms`);
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}

/** The same for methods of a single step. */
export function interleave(methods, repeats) {
  const sequences = Object.entries(methods).map(([name, run]) => [name, { '': run }]);
  return interleaveSequences(Object.fromEntries(sequences), repeats);
}

export function printRatio(label, theirMs, ourMs, count) {
  const rate = (ms) => Math.round((count * 1000) / ms).toLocaleString('en');
  console.log(`${(theirMs / ourMs).toFixed(2)}x ${label} (${rate(ourMs)}/s against ${rate(theirMs)}/s)`);
}

export function spread(times) {
  return `median ${median(times).toFixed(1)} ms, p99 ${percentile(times, 0.99).toFixed(1)} ms, n=${times.length}`;
}

/** Linux only. */
export function peakMemory(pid) {
  if (process.platform !== 'linux') return 'not measured';
  return `${Math.round(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024)} MB`;
}

/** `reported` are `{ productId, photoId }` in the order of `rows`. The tables must hold these rows and no others. */
export async function checkIdentities(database, rows, reported) {
  const stored =
    await database.sql(`SELECT p.ProductID AS id, p.ProductNumber AS number, f.ProductPhotoID AS photo,
      f.LargePhotoFileName AS filename
    FROM Production.Product AS p
    LEFT JOIN Production.ProductProductPhoto AS l ON l.ProductID = p.ProductID
    LEFT JOIN Production.ProductPhoto AS f ON f.ProductPhotoID = l.ProductPhotoID`);
  assert.equal(stored.length, rows.length);
  const byId = new Map(stored.map((product) => [product.id, product]));
  for (const [index, { productNumber, photo }] of rows.entries()) {
    const product = byId.get(reported[index].productId);
    assert.equal(product?.number, productNumber);
    assert.equal(product.photo, reported[index].photoId ?? null);
    assert.equal(product.filename, photo?.fileName ?? null);
  }
}

/** The products must have the prices of `rows`, and the identities that were `reported`, if any. */
export async function checkPrices(database, rows, reported) {
  const stored = await database.sql(`SELECT ProductID AS id, ProductNumber AS number,
    CAST(ListPrice AS float) AS price FROM Production.Product`);
  assert.equal(stored.length, rows.length);
  const byNumber = new Map(stored.map((product) => [product.number, product]));
  for (const [index, { productNumber, listPrice }] of rows.entries()) {
    const { id, price } = byNumber.get(productNumber);
    assert.equal(price.toFixed(4), listPrice);
    if (reported) assert.equal(reported[index].productId, id);
  }
}

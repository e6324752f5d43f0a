import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { CatalogError } from '../../shared/database/catalog-error.js';
import { Joiner } from '../../shared/database/sqlserver/joining/joiner.js';

describe('calls that come at once', () => {
  let batches;
  let joiner;
  const itemsOfBatches = () => batches.map(({ items }) => items);

  async function end(batch, error) {
    const { items, resolve, reject } = batches[batch];
    if (error) reject(error);
    else resolve(items.map((item) => item.toUpperCase()));
    await vi.advanceTimersByTimeAsync(0);
  }

  beforeEach(() => {
    vi.useFakeTimers();
    batches = [];
    joiner = new Joiner(
      (items) => new Promise((resolve, reject) => batches.push({ items, resolve, reject })),
    );
  });
  afterEach(() => vi.useRealTimers());

  it('wait only for a batch of their own kind, and each get their own result', async () => {
    const answers = Promise.all([
      joiner.run('a'),
      joiner.run('b'),
      joiner.run('x', 'other'),
      joiner.run('c'),
    ]);
    expect(itemsOfBatches()).toEqual([['a'], ['x']]);
    for (const batch of [0, 1, 2]) await end(batch);
    expect(itemsOfBatches()).toEqual([['a'], ['x'], ['b', 'c']]);
    expect(await answers).toEqual(['A', 'B', 'X', 'C']);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('pass a batch that is stuck', async () => {
    void joiner.run('stuck');
    const answer = joiner.run('b');
    await vi.advanceTimersByTimeAsync(50);
    await end(1);
    expect(await answer).toBe('B');
  });

  it('are never more than one batch has parameters for', () => {
    for (let call = 0; call < 70; call++) void joiner.run('a');
    expect(itemsOfBatches().map(({ length }) => length)).toEqual([1, 32, 32]);
  });

  it.each([
    ['refused', ['A', 'refused', 'C'], 4],
    ['unavailable', ['A', 'unavailable', 'unavailable'], 2],
    ['transient', ['A', 'transient', 'transient'], 2],
  ])('are answered rightly when their batch fails as %s', async (kind, expected, batchCount) => {
    const answers = Promise.all(['a', 'b', 'c'].map((item) => joiner.run(item).catch((error) => error.kind)));
    await end(0);
    for (let batch = 1; batch < batches.length; batch++)
      await end(batch, batches[batch].items.includes('b') && new CatalogError(kind, 'No.'));
    expect([await answers, batches.length]).toEqual([expected, batchCount]);
  });
});

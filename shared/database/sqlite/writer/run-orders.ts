import { toCatalogError } from '../database.js';
import type { Database } from '../database.js';
import { runJob } from './jobs.js';
import type { Order, Reply } from './jobs.js';

export function failed({ id }: Order, error: unknown, otherwise: 'unexpected' | 'unavailable'): Reply {
  const { kind, message, rule } = toCatalogError(error, otherwise);
  return { id, failure: { kind, message, rule } };
}

function runAlone(db: Database, order: Order): Reply {
  try {
    runJob(db, order.job);
    return { id: order.id };
  } catch (error) {
    return failed(order, error, 'unexpected');
  }
}

/** In one transaction, and so with one sync to disk. If that fails, each is run alone and gets its own answer. */
export function runTogether(db: Database, orders: Order[]): Reply[] {
  if (orders.length < 2) return orders.map((order) => runAlone(db, order));
  try {
    db.transaction(() => {
      for (const { job } of orders) runJob(db, job);
    });
    return orders.map(({ id }) => ({ id }));
  } catch (error) {
    // Each would wait for the same lock or disk again.
    if (toCatalogError(error, 'unexpected').kind === 'unavailable')
      return orders.map((order) => failed(order, error, 'unavailable'));
    return orders.map((order) => runAlone(db, order));
  }
}

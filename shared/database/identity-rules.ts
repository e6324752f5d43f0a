import { tablesFrom } from '../mapping/model.js';
import type { Model } from '../mapping/model.js';
import type { Identity, IdentityColumn } from './schema.js';

export interface IdentityFinding {
  table: string;
  code: 'identity_behind' | 'identity_near_end';
  message: string;
  remedy: string;
}

const nearEndShare = 0.9;

export function identityColumnsOf({ product }: Model): IdentityColumn[] {
  const tables = new Set(tablesFrom(product).map(({ table }) => table));
  return [...tables].flatMap((table) =>
    table.columns.flatMap((column) => (column.identity ? { table, column } : [])),
  );
}

/** The stored value that lies furthest in the direction in which the identity counts. */
function furthest({ increment, highest, lowest }: Identity): bigint | null {
  return increment > 0 ? highest : lowest;
}

function wouldCollide(identity: Identity, next: bigint): boolean {
  const edge = furthest(identity);
  return edge !== null && (identity.increment > 0 ? next <= edge : next >= edge);
}

export function identityFindings(identity: Identity): IdentityFinding[] {
  const { last, seed, increment, range } = identity;
  const table = identity.table.name;
  const next = last === null ? seed : last + increment;
  const edge = furthest(identity) ?? 0n;
  if (wouldCollide(identity, next)) {
    const message = `The next identity of ${table} is ${next}, but the table already holds ${edge}. Inserts will collide.`;
    const argument = /^\w+$/.test(table) ? table : JSON.stringify(table);
    const remedy = `Run: catalog-ingest reseed ${argument} --next ${edge + increment} --yes`;
    return [{ table, code: 'identity_behind', message, remedy }];
  }
  const end = increment > 0 ? range[1] : range[0];
  if (Number(next) / Number(end) < nearEndShare || end === 0n) return [];
  const left = (end - next + increment) / increment;
  const message = `The identity of ${table} is at ${next}, and its type ends at ${end}. ${left > 0 ? left : 0} values are left.`;
  const remedy =
    'If the table holds no IDs that far out, reseed it; otherwise renumber its rows to close the gaps.';
  return [{ table, code: 'identity_near_end', message, remedy }];
}

/** Why `next` cannot be the next identity, if it cannot. */
export function objectionTo(identity: Identity, next: bigint): string | undefined {
  const {
    table,
    increment,
    range: [min, max],
  } = identity;
  if (next < min || next > max)
    return `The identity of ${table.name} takes whole numbers from ${min} to ${max}.`;
  if (!wouldCollide(identity, next)) return undefined;
  const edge = furthest(identity) ?? 0n;
  return `${table.name} already holds ID ${edge}, so ${next} would collide. The nearest safe value is ${edge + increment}.`;
}

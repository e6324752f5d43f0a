import type { Identity } from './catalog.js';

export interface IdentityFinding {
  table: string;
  code: 'identity_behind' | 'identity_near_end';
  message: string;
  remedy: string;
}

const nearEndShare = 0.9;

function nextIdentity({ last, seed, increment }: Identity): number {
  return last === null ? seed : last + increment;
}

/** The stored value that lies furthest in the direction in which the identity counts. */
function furthest({ increment, highest, lowest }: Identity): number | null {
  return increment > 0 ? highest : lowest;
}

function wouldCollide(identity: Identity, next: number): boolean {
  const edge = furthest(identity);
  return edge !== null && (identity.increment > 0 ? next <= edge : next >= edge);
}

export function identityFindings(identity: Identity): IdentityFinding[] {
  const { table, increment, range } = identity;
  const next = nextIdentity(identity);
  const edge = furthest(identity) ?? 0;
  if (wouldCollide(identity, next)) {
    const message = `The next identity of ${table} is ${next}, but the table already holds ${edge}. Inserts will collide.`;
    const remedy = `Run: catalog-ingest reseed ${table} --next ${edge + increment} --yes`;
    return [{ table, code: 'identity_behind', message, remedy }];
  }
  const end = increment > 0 ? range[1] : range[0];
  if (next / end < nearEndShare) return [];
  const left = Math.max(0, Math.floor((end - next) / increment) + 1);
  const message = `The identity of ${table} is at ${next}, and its type ends at ${end}. ${left} values are left.`;
  const remedy =
    'If the table holds no IDs that far out, reseed it; otherwise renumber its rows to close the gaps.';
  return [{ table, code: 'identity_near_end', message, remedy }];
}

/** Why `next` cannot be the next identity, if it cannot. */
export function objectionTo(identity: Identity, next: number): string | undefined {
  const [min, max] = identity.range;
  if (!Number.isSafeInteger(next) || next < min || next > max) {
    return `The identity of ${identity.table} takes whole numbers from ${min} to ${max}.`;
  }
  if (!wouldCollide(identity, next)) return undefined;
  const edge = furthest(identity) ?? 0;
  return `${identity.table} already holds ID ${edge}, so ${next} would collide. The nearest safe value is ${edge + identity.increment}.`;
}

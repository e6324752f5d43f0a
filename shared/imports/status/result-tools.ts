// The command line does these for a file that it sends in parts, as the service does for one import.
import type { Outcome, RowResult } from './schemas.js';

export interface ResultFilter {
  outcome?: Outcome;
  /** Only rows that have a warning with this code. */
  warning?: string;
}

export function hasWarning({ warnings }: Pick<RowResult, 'warnings'>, wanted: string): boolean {
  return warnings?.some(({ code }) => code === wanted) ?? false;
}

export function passes(result: RowResult, { outcome, warning }: ResultFilter): boolean {
  if (outcome && result.outcome !== outcome) return false;
  return !warning || hasWarning(result, warning);
}

export function sumByField(tallies: Record<string, number>[]): [field: string, count: number][] {
  const sums = new Map<string, number>();
  for (const [field, count] of tallies.flatMap((tally) => Object.entries(tally)))
    sums.set(field, (sums.get(field) ?? 0) + count);
  return [...sums];
}

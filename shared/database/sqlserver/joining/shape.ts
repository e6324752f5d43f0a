import type { Change } from '../../changes.js';
import type { Find } from '../../reading.js';

/** Above this, a statement's rows cost more than the statement, and there is nothing to save. */
export const mostRowsOfSmallCall = 100;

const rowMembers = ['rows', 'wanted', 'tickets'];
const numbers = new WeakMap<object, number>();
let count = 0;

function numberOf(tableOrColumn: object): number {
  if (!numbers.has(tableOrColumn)) numbers.set(tableOrColumn, count++);
  return numbers.get(tableOrColumn) as number;
}

/** It is the same for lists that differ in their rows alone. */
export function shapeOf(parts: Find[] | Change[]): string {
  return JSON.stringify(parts, (name, member: unknown) => {
    if (rowMembers.includes(name)) return undefined;
    if (typeof member !== 'object' || member === null) return member;
    return name === 'table' || 'valueType' in member ? numberOf(member) : member;
  });
}

import { quote } from '../problem.js';
import { requiredFields } from './fields.js';
import type { ProductValues } from './fields.js';
import type { Remark } from './row.js';

export function missingFields(values: ProductValues): Remark[] {
  return requiredFields
    .filter((field) => values[field] === undefined || values[field] === null)
    .map((field) => ({ field, code: 'required', message: `A new product needs a ${field}.` }));
}

/** Rules across fields, for a product as it would be stored. */
export function brokenRules({ sellStartDate, sellEndDate }: ProductValues): Remark[] {
  if (typeof sellStartDate !== 'string' || typeof sellEndDate !== 'string') return [];
  if (sellEndDate >= sellStartDate) return [];
  const message =
    `sellEndDate ${sellEndDate} is before sellStartDate ${sellStartDate}. ` +
    'Without a sellStartDate, a new product starts on the day of its import.';
  return [{ field: 'sellEndDate', code: 'before_start', message }];
}

export function duplicateOf(field: string, value: string, holder: string): Remark {
  return { field, code: 'duplicate', message: `The ${field} ${quote(value)} is already used by ${holder}.` };
}

export function describeRow(row: number, line: number | undefined): string {
  return line ? `row ${row} (line ${line})` : `row ${row}`;
}

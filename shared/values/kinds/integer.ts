import { Fault } from '../faults.js';
import type { Id, ValueType } from '../value-type.js';

/** With `asText` every value is text, as befits a `bigint`. Without, only those that a number would round. */
export function integerType(min: bigint, max: bigint, asText = false): ValueType {
  function spell(digits: string): Id {
    const number = Number(digits);
    return !asText && Number.isSafeInteger(number) ? number : digits;
  }

  function fit(plain: string): Id | Fault {
    const digits = /^(-?\d+)(\.0*)?$/.exec(plain)?.[1];
    if (digits === undefined) return new Fault('invalid', 'must be a whole number');
    const value = BigInt(digits);
    if (value < min || value > max) return new Fault('out_of_range', `must be from ${min} to ${max}`);
    return spell(String(value));
  }

  return {
    kind: 'integer',
    shown: asText ? { type: 'string', pattern: '^-?\\d+$' } : { type: 'integer' },
    range: [min, max],
    fit,
    fromStored: spell,
    fold: String,
  };
}

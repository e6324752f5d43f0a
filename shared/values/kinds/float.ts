import { Fault } from '../faults.js';
import type { ValueType } from '../value-type.js';

/** SQL Server takes no subnormal numbers. */
const smallest = { single: 1.18e-38, double: 2.23e-308 };

/** The shortest number that a `real` column stores as the same bits: 0.1, and not 0.10000000149. */
function shortestSingle(number: number): number {
  const single = Math.fround(number);
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(single.toPrecision(digits));
    if (Math.fround(short) === single) return short;
  }
  return Number(single.toPrecision(9));
}

export function floatType(precision: 'single' | 'double'): ValueType {
  const spell = (number: number): number => (precision === 'single' ? shortestSingle(number) : number);
  return {
    kind: 'float',
    shown: { type: 'number' },
    fit(plain) {
      if (plain === '' || Number.isNaN(Number(plain)))
        return new Fault('invalid', 'is not a number such as 1234.50');
      const value = spell(Number(plain));
      const isTooSmall = Number(plain) !== 0 && Math.abs(value) < smallest[precision];
      if (Number.isFinite(value) && !isTooSmall) return value;
      return new Fault('out_of_range', `is too ${isTooSmall ? 'small' : 'large'} for its column`);
    },
    fromStored: (text) => (Number.isFinite(Number(text)) ? spell(Number(text)) : text),
    fold: String,
  };
}

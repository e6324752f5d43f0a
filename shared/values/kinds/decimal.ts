import { Fault } from '../faults.js';
import { numberReadings, toScale } from '../numbers.js';
import type { Value, ValueType } from '../value-type.js';

export interface DecimalOptions {
  /** Digits after the point. Missing where any number of them is kept. */
  scale?: number;
  /** With all its decimals. The lowest value is taken to be its negative. */
  largest?: string;
  /** The database keeps the value as a float, which holds only so many digits. */
  maxDigits?: number;
}

export function decimalType({ scale, largest, maxDigits = Infinity }: DecimalOptions): ValueType {
  function fit(plain: string, onRounded?: (value: Value) => void): string | Fault {
    if (!/^-?\d+(\.\d+)?$/.test(plain)) return new Fault('invalid', 'is not a number such as 1234.50');
    const { value, rounded } = toScale(plain, scale);
    const isNegative = value.startsWith('-');
    if (largest !== undefined && isAbove(isNegative ? value.slice(1) : value, largest))
      return new Fault(
        'out_of_range',
        isNegative ? `must be at least -${largest}` : `must be at most ${largest}`,
      );
    if (value.length > maxDigits && value.replace(/\D/g, '').replace(/^0+|0+$/g, '').length > maxDigits)
      return new Fault('out_of_range', `has more than the ${maxDigits} digits that its column keeps`);
    if (rounded) onRounded?.(value);
    return value;
  }

  /** Digits beyond the scale are shown, in case the column has been widened. */
  function fromStored(text: string): string {
    const plain = numberReadings(text).dot;
    if (plain === undefined) return text;
    const { value, rounded } = toScale(plain, scale);
    return rounded ? plain : value;
  }

  return { kind: 'decimal', shown: { type: 'string', examples: ['19.9900'] }, fit, fromStored, fold: String };
}

/** Both have the same number of decimals. */
function isAbove(value: string, limit: string): boolean {
  return value.length === limit.length ? value > limit : value.length > limit.length;
}

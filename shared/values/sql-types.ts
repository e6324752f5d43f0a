import { foldingFor } from './collations.js';
import { binaryType } from './kinds/binary.js';
import { dateType, timeType } from './kinds/date.js';
import { decimalType } from './kinds/decimal.js';
import { flagType } from './kinds/flag.js';
import { floatType } from './kinds/float.js';
import { guidType } from './kinds/guid.js';
import { integerType } from './kinds/integer.js';
import { textType } from './kinds/text.js';
import type { ValueType } from './value-type.js';

export interface Declaration {
  /** Such as `decimal(8,2)`. */
  type: string;
  collation?: string;
  codePage?: number;
  foldedIn?: string;
}

/** The digits that a number survives with in a float. */
const floatDigits = 15;

function signed(bits: bigint, asText = false): ValueType {
  return integerType(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n, asText);
}

function parts(type: string): { base: string; size?: number; scale?: number } {
  const [, base = '', size, scale] = /^([^(]*)(?:\((\d+)(?:,(\d+))?\))?/.exec(type) ?? [];
  return { base, size: size ? Number(size) : undefined, scale: scale ? Number(scale) : undefined };
}

function fixedPoint(precision: number, scale: number, maxDigits?: number): ValueType {
  const whole = '9'.repeat(precision - scale) || '0';
  return decimalType({ scale, largest: scale > 0 ? `${whole}.${'9'.repeat(scale)}` : whole, maxDigits });
}

/** Undefined for a type that we cannot write, such as `geography`. */
export function sqlServerType({ type, collation, codePage }: Declaration): ValueType | undefined {
  const { base, size, scale = 0 } = parts(type);
  if (/^(n?(var)?char|n?text|xml)$/.test(base))
    return textType({
      maxLength: size,
      isPadded: /^n?char$/.test(base),
      codePage,
      fold: foldingFor(collation),
    });
  if (/^(binary|varbinary|image)$/.test(base)) return binaryType(size, base === 'binary');

  const types: Record<string, () => ValueType> = {
    tinyint: () => integerType(0n, 255n),
    smallint: () => signed(16n),
    int: () => signed(32n),
    bigint: () => signed(64n, true),
    bit: () => flagType,
    decimal: () => fixedPoint(size ?? 18, scale),
    money: () => decimalType({ scale: 4, largest: '922337203685477.5807' }),
    smallmoney: () => decimalType({ scale: 4, largest: '214748.3647' }),
    float: () => floatType('double'),
    real: () => floatType('single'),
    date: () => dateType('day'),
    smalldatetime: () => dateType('minute', '1900-01-01', '2079-06-06'),
    datetime: () => dateType('tick', '1753-01-01'),
    datetime2: () => dateType(size ?? 7),
    datetimeoffset: () => dateType(size ?? 7),
    time: () => timeType(size ?? 7),
    uniqueidentifier: () => guidType,
  };
  return Object.hasOwn(types, base) ? types[base]?.() : undefined;
}

/** SQLite enforces no type, so we hold a column to what it was declared as. */
export function sqliteType({ type, collation = 'BINARY', foldedIn }: Declaration): ValueType {
  const { base, size, scale = 0 } = parts(type);
  if (/^(bool|boolean)$/.test(base) || type === 'tinyint(1)') return flagType;
  if (/^(uuid|guid)$/.test(base)) return guidType;
  if (/^(datetime|timestamp)/.test(base)) return dateType(size ?? 7);
  if (/^(real|double|float)/.test(base)) return floatType('double');
  if (/^(small)?money$/.test(base)) return fixedPoint(base === 'money' ? 19 : 10, 4, floatDigits);
  if (/^(decimal|numeric|number)$/.test(base))
    return size ? fixedPoint(size, scale, floatDigits) : decimalType({ maxDigits: floatDigits });
  if (base.includes('blob') && !/char|clob|text/.test(base)) return binaryType();

  const known = sqlServerType({ type });
  if (known && known.kind !== 'text') return known;
  if (base.includes('int')) return signed(64n, base.includes('big'));
  const fold = foldingFor(foldedIn ? undefined : collation);
  return textType({ maxLength: size, isPadded: /^n?char$/.test(base), fold });
}

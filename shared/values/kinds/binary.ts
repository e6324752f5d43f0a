import { Fault } from '../faults.js';
import type { ValueType } from '../value-type.js';

/** Read as base64, or as the `0x…` that database tools write. `binary(n)` fills up with zeros. */
export function binaryType(maxLength?: number, isPadded = false): ValueType {
  function fit(text: string): string | Fault {
    const isHex = /^0x([\da-f]{2})*$/i.test(text);
    if (!isHex && !/^[A-Za-z\d+/]*={0,2}$/.test(text))
      return new Fault('invalid', 'is neither base64 nor 0x and hex');
    const bytes = isHex ? Buffer.from(text.slice(2), 'hex') : Buffer.from(text, 'base64');
    if (maxLength !== undefined && bytes.length > maxLength)
      return new Fault('too_long', `has ${bytes.length} bytes, and at most ${maxLength} fit`);
    return Buffer.concat([bytes], isPadded ? maxLength : bytes.length).toString('base64');
  }

  return {
    kind: 'binary',
    shown: { type: 'string', contentEncoding: 'base64' },
    maxLength,
    fit,
    fromStored: (hex) => Buffer.from(hex, 'hex').toString('base64'),
    fold: String,
  };
}

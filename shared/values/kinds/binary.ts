import { Fault } from '../faults.js';
import type { ValueType } from '../value-type.js';

const hex = /^0x([\da-f]{2})*$/i;

export function bytesOf(text: string): Buffer {
  return hex.test(text) ? Buffer.from(text.slice(2), 'hex') : Buffer.from(text, 'base64');
}

/** In base64, unless that happens to look like hex. */
function spell(bytes: Buffer): string {
  const base64 = bytes.toString('base64');
  return hex.test(base64) ? `0x${bytes.toString('hex')}` : base64;
}

/** Read as base64, or as the `0x…` that database tools write. `binary(n)` fills up with zeros. */
export function binaryType(maxLength?: number, isPadded = false): ValueType {
  function fit(text: string): string | Fault {
    if (!hex.test(text) && !/^[A-Za-z\d+/]*={0,2}$/.test(text))
      return new Fault('invalid', 'is neither base64 nor 0x and hex');
    const bytes = bytesOf(text);
    if (maxLength !== undefined && bytes.length > maxLength)
      return new Fault('too_long', `has ${bytes.length} bytes, and at most ${maxLength} fit`);
    return spell(Buffer.concat([bytes], isPadded ? maxLength : bytes.length));
  }

  return {
    kind: 'binary',
    shown: { type: 'string', contentEncoding: 'base64' },
    maxLength,
    fit,
    fromStored: (digits) => spell(Buffer.from(digits, 'hex')),
    fold: String,
  };
}

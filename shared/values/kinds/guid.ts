import { Fault } from '../faults.js';
import type { ValueType } from '../value-type.js';

export const guidType: ValueType = {
  kind: 'guid',
  shown: { type: 'string' },
  fit: (text) =>
    /^\{?([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})\}?$/.exec(text.toLowerCase())?.[1] ??
    new Fault('invalid', 'is not a GUID such as 3f2a6c1e-0b7d-4e59-9a41-5c8d2e7f1b30'),
  fromStored: (text) => text.toLowerCase(),
  fold: (value) => String(value).toLowerCase(),
};

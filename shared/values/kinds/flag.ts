import { Fault } from '../faults.js';
import type { ValueType } from '../value-type.js';

const yes = /^(1|1\.0+|true|t|yes|y|x|on|ja|oui|s[ií]|wahr|vrai|✓|✔)$/i;
const no = /^(0|0\.0+|false|f|no|n|off|nein|non|falsch|faux)$/i;

export const flagType: ValueType = {
  kind: 'flag',
  shown: { type: 'boolean' },
  fit: (text) =>
    yes.test(text) ||
    (no.test(text) ? false : new Fault('invalid', 'must be yes or no, true or false, 1 or 0')),
  fromStored: (text) => !no.test(text),
  fold: String,
};

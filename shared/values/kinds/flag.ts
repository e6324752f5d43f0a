import { Fault } from '../faults.js';
import type { ValueType } from '../value-type.js';

const yes = /^(1|1\.0+|true|t|yes|y|x|on|ja|j|oui|s[iíì]|sim|wahr|vrai|waar|vero|verdadero|verdadeiro|✓|✔)$/i;
const no = /^(0|0\.0+|false|f|no|n|off|nein|neen?|non|n[aã]o|falsch|faux|onwaar|falso)$/i;

export const flagType: ValueType = {
  kind: 'flag',
  shown: { type: 'boolean' },
  fit: (text) =>
    yes.test(text) ||
    (no.test(text) ? false : new Fault('invalid', 'must be yes or no, true or false, 1 or 0')),
  fromStored: (text) => !no.test(text),
  fold: String,
};

import { quote } from '../problem.js';
import { describeValues, isSet, valueIn } from './field.js';
import type { Field, FieldScope, Values } from './field.js';
import type { Binding, Match } from './model.js';
import type { Remark } from './row.js';

export function missingFields({ requirements }: FieldScope, values: Values): Remark[] {
  const errors: Remark[] = [];
  for (const fields of requirements) {
    const label = fields[0]?.label;
    if (label !== undefined && !fields.some(({ name }) => isSet(values[name])))
      errors.push({ field: label, code: 'required', message: `A new product needs a ${label}.` });
  }
  return errors;
}

/** Rules across fields, for a row as it would be stored. */
export function brokenRules(fields: Field[], valueOf: (field: string) => unknown): Remark[] {
  const errors: Remark[] = [];
  for (const { name, label, words } of fields) {
    const { notBefore } = words;
    const [end, start] = notBefore ? [valueOf(name), valueOf(notBefore)] : [];
    if (typeof start !== 'string' || typeof end !== 'string' || Date.parse(end) >= Date.parse(start))
      continue;
    const message = `${label} ${end} is before ${notBefore} ${start}. Send a later ${label}, or an earlier ${notBefore}.`;
    errors.push({ field: label, code: 'before_start', message });
  }
  return errors;
}

/** The input, or a default, gives the column a value. */
export function isFilled({ field, fallback, lookup }: Binding, values: Values): boolean {
  if (lookup)
    return (
      isSet(lookup.keyField && values[lookup.keyField.name]) ||
      lookup.match.some((match) => fills(match, values))
    );
  return isSet(field && sentValue(field, values)) || (isSet(fallback) && fallback !== '');
}

export function fills({ bindings }: Match, values: Values): boolean {
  return bindings.every((binding) => isFilled(binding, values));
}

/** Defaults alone find no product, or all rows that leave a field out would be the same one. */
export function findsProduct(match: Match, values: Values): boolean {
  return match.fields.some(({ name }) => isSet(values[name])) && fills(match, values);
}

export function sentValue({ name, words: { orElse } }: Field, values: Values): ReturnType<typeof valueIn> {
  const value = valueIn(values, name);
  return orElse ? (value ?? valueIn(values, orElse) ?? value) : value;
}

export function labelOf({ fields }: Match): string {
  const shown = fields.filter(({ isInputOnly }) => !isInputOnly);
  return (shown.length > 0 ? shown : fields).map(({ label }) => label).join(' and ');
}

export function duplicateOf(match: Match, values: Values, holder: string): Remark {
  const message = `The ${labelOf(match)} ${quote(describeValues(match.fields, values))} is already used by ${holder}.`;
  return { field: match.fields[0]?.label ?? null, code: 'duplicate', message };
}

export function describeRow(row: number, line: number | undefined): string {
  return line ? `row ${row} (line ${line})` : `row ${row}`;
}

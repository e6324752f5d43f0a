import { describeValues, foldedValues, isSet } from '../../../mapping/field.js';
import type { Field, ListField, Values } from '../../../mapping/field.js';
import { quote } from '../../../problem.js';
import type { StoredRow } from '../../../products/stored-rows.js';
import { valuesOf } from '../../../products/stored-values.js';
import type { NewRow } from '../planned-rows.js';
import type { Work } from '../row-changes.js';
import type { StoredList } from './stored-list.js';

function detailsOf({ fields, identity }: ListField): Field[] {
  return [...fields.values()].filter((field) => !identity.includes(field) && !field.isInputOnly);
}

function labelOf(list: ListField, part: string, item: Values): string {
  return `the ${part} at ${quote(describeValues(list.identity, item))}`;
}

/** Each detail of an item keeps its own order of imports. */
function workOn(list: ListField, item: Values, work: Work): Work {
  const named = list.identity.filter(({ isInputOnly }) => !isInputOnly);
  const fields = named.some(({ name }) => isSet(item[name])) ? named : list.identity;
  const suffix = `@${foldedValues(fields, item).replaceAll('\0', '|')}`;
  return {
    ...work,
    takes: (part, state) => work.takes(part + suffix, { label: labelOf(list, part, item), ...state }),
    changesPhoto: false,
  };
}

/** Adds the item, or changes the details that it gives. Undefined if a later import has overtaken it. */
export function mergeItem(list: StoredList, values: Values, outerWork: Work): StoredRow | NewRow | undefined {
  const { field } = list;
  const { verdict } = outerWork;
  const row = list.counterpart(values, verdict);
  const work = workOn(field, row ? valuesOf(field, row) : values, outerWork);
  if (row) {
    list.change(row, values, work);
    return row;
  }

  if (verdict.isOvertaken(list.part)) {
    verdict.superseded.push(labelOf(field, field.label, values));
    return undefined;
  }
  const details = detailsOf(field).filter(({ name }) => isSet(values[name]));
  const parts = details.length > 0 ? details : field.identity.slice(0, 1);
  const taken = parts.filter(({ label }) => work.takes(label, { differs: true, hasValue: false }));
  return taken.length > 0 ? list.append(values, work) : undefined;
}

/** But for the items that a later import has set. */
export function removeItems({ field, rows, part }: StoredList, work: Work): void {
  work.takes(part, { differs: false, hasValue: false });
  const [lead] = [...detailsOf(field), ...field.identity];
  for (const row of rows) {
    const item = valuesOf(field, row);
    const state = { differs: true, hasValue: true, label: labelOf(field, field.label, item) };
    if (workOn(field, item, work).takes(lead?.label ?? field.label, state)) work.edits.remove(row);
  }
}

import type { Column } from '../shared/files/columns.js';
import type { FieldList } from '../shared/products/field-list.js';
import { box, element } from './dom.js';
import { requiredFields } from './fields.js';
import { card, field, select } from './widgets.js';

const maxIgnoredShown = 4;
/** Under any mapping, a row may have these beside the product's fields. */
const rowFields = ['ref', 'version'];

/** `onMap` gets the column as the `map` option names it, and its new field or the empty string. */
export function columnMapping(
  columns: Column[],
  mapping: FieldList,
  onMap: (column: string, field: string) => void,
): HTMLElement {
  // A list within a list has no column of its own.
  const offered = mapping.fields.filter(({ isList, list }) => !(isList && list));
  const fields = [...offered.map(({ name }) => name), ...rowFields];
  const choices = { '': '(ignore)', ...Object.fromEntries(fields.map((name) => [name, name])) };
  const controls = columns.map(({ column, field: current, unit, note }, index) => {
    const isUnique = column !== '' && columns.filter((other) => other.column === column).length === 1;
    const control = select(choices, current ?? '');
    control.id = `column-${index}`;
    control.onchange = () => onMap(isUnique ? column : `#${index + 1}`, control.value);
    const remark = unit ? `in ${unit}` : note;
    return field(column || `Column ${index + 1}`, control, remark && element('small', {}, remark));
  });
  // A shop export has dozens of columns that are not ours. They fold away, unless a needed one may be among them.
  const ignored = controls.filter((_control, index) => !columns[index]?.field);
  const used = controls.filter((control) => !ignored.includes(control));
  const hasField = (name: string): boolean => columns.some((column) => column.field === name);
  const open =
    ignored.length <= maxIgnoredShown || requiredFields(mapping).some(({ name }) => !hasField(name));
  const summary = element('summary', {}, `${ignored.length} ignored`);
  const folded = ignored.length > 0 && element('details', { open }, summary, box('mapping', ignored));
  return card('How the columns were read', box('mapping', used), folded);
}

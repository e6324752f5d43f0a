import type { Column } from '../shared/files/columns.js';
import { getJson } from './api.js';
import { box, element } from './dom.js';
import { card, field, select } from './widgets.js';

interface OpenApi {
  components: { schemas: { Column: { properties: { field: { anyOf: { enum?: string[] }[] } } } } };
}

const maxIgnoredShown = 4;
let knownFields: string[] | undefined;

/** The fields come from the service's own description, so the page keeps no list that could go stale. */
export async function fieldNames(): Promise<string[]> {
  if (knownFields) return knownFields;
  const { components } = await getJson<OpenApi>('/api/openapi.json');
  return (knownFields = components.schemas.Column.properties.field.anyOf.flatMap(
    (choice) => choice.enum ?? [],
  ));
}

/** `onMap` gets the column as the `map` option names it, and its new field or the empty string. */
export function columnMapping(
  columns: Column[],
  fields: string[],
  onMap: (column: string, field: string) => void,
): HTMLElement {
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
  const open = ignored.length <= maxIgnoredShown || !hasField('name') || !hasField('listPrice');
  const summary = element('summary', {}, `${ignored.length} ignored`);
  const folded = ignored.length > 0 && element('details', { open }, summary, box('mapping', ignored));
  return card('How the columns were read', box('mapping', used), folded);
}

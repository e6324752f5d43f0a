import type { Field } from '../field.js';
import { fieldsOf } from '../model.js';
import type { Binding, MappedTable } from '../model.js';
import { isFilled } from '../rules.js';

function alternativesFor(binding: Binding): Field[] {
  const { field, lookup } = binding;
  if (!lookup) return field ? [field] : [];
  return [...new Set([...lookup.match.flatMap(({ fields }) => fields), ...fieldsOf(binding)])];
}

/** What a new row cannot do without, as far as that shows before the database is asked. */
export function requirementsOf({ bindings }: MappedTable): Field[][] {
  return bindings
    .filter((binding) => binding.isRequired && !isFilled(binding, {}) && !binding.field?.words.orElse)
    .map(alternativesFor)
    .filter((fields) => fields.length > 0);
}

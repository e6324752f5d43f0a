import type { FieldDescription } from '../shared/products/field-list.js';
import { element } from './dom.js';
import { select } from './widgets.js';

export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

const longestLine = 400;

function defaultInWords({ default: fallback }: FieldDescription): string {
  if (typeof fallback === 'boolean') return fallback ? 'Yes' : 'No';
  return String(fallback ?? '');
}

function dropDown(field: FieldDescription, choices: [value: string, text: string][]): HTMLSelectElement {
  const fallback = defaultInWords(field);
  const control = select({ '': fallback && `Default: ${fallback}` });
  control.append(...choices.map(([value, text]) => element('option', { value }, text)));
  return control;
}

/** Numbers stay text, so that the service reads them as it reads a file's, with every digit. */
function inputProperties({ type, sqlType, lookup }: FieldDescription): Partial<HTMLInputElement> {
  if (lookup?.isTree) return { placeholder: 'Top level > Next level' };
  switch (type) {
    case 'integer':
      return { inputMode: 'numeric' };
    case 'decimal':
    case 'float':
      return { inputMode: 'decimal' };
    case 'date':
      return { type: sqlType === 'date' ? 'date' : 'datetime-local' };
    case 'time':
      return { type: 'time' };
    default:
      return {};
  }
}

function isLongText({ type, name, lookup, maxLength = 0, sqlType = '' }: FieldDescription): boolean {
  if (type !== 'text' || name === 'name' || lookup) return false;
  return maxLength > longestLine || /max|ntext/.test(sqlType);
}

/** An empty control leaves its field out. The rules are the service's to check, which words its own errors. */
export function controlFor(field: FieldDescription): Control {
  if (field.isList) return element('input', { autocomplete: 'off', placeholder: 'One | Another' });
  if (field.values)
    return dropDown(
      field,
      field.values.map((word) => [word, word]),
    );
  if (field.type === 'flag') return dropDown(field, Object.entries({ true: 'Yes', false: 'No' }));
  const placeholder = defaultInWords(field);
  if (isLongText(field)) return element('textarea', { rows: 3, placeholder });
  return element('input', { autocomplete: 'off', placeholder, ...inputProperties(field) });
}

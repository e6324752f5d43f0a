import type { Remark } from '../shared/mapping/row.js';
import type { FieldDescription, FieldList } from '../shared/products/field-list.js';
import { box, element } from './dom.js';
import type { Child } from './dom.js';
import { hasPhotos, itemFields, labelOf, ownFields } from './fields.js';
import { listInput, photoInput, valueInput } from './form-inputs.js';
import type { Input } from './form-inputs.js';

export interface ProductForm {
  node: HTMLFormElement;
  toBody(): FormData;
  /** Gives back the errors that belong to no input. */
  showErrors(errors: Remark[]): Remark[];
  reset(): void;
}

const maxOptionalShown = 6;

function comesFirst({ name, required }: FieldDescription): boolean {
  return required || name === 'name' || name === 'listPrice';
}

function nodesOf(inputs: Input[]): HTMLElement[] {
  return inputs.map(({ node }) => node);
}

/** What a product needs comes first. The rest folds away if it is much. */
export function productForm(mapping: FieldList, ...below: Child[]): ProductForm {
  const own = ownFields(mapping);
  const values = own.filter(({ type }) => type !== 'list' && type !== 'photos');
  const first = values
    .filter(comesFirst)
    .sort((a, b) => Number(b.required) - Number(a.required))
    .map((each) => valueInput(each, `${labelOf(each.name)}${each.required ? '' : ' (optional)'}`));
  const photos = hasPhotos(mapping) ? [photoInput()] : [];
  const optional = values
    .filter((each) => !comesFirst(each))
    .map((each) => valueInput(each, labelOf(each.name)));
  const lists = own
    .filter(({ type }) => type === 'list')
    .map(({ name }) => listInput(name, itemFields(mapping, name)));
  const inputs = [...first, ...photos, ...optional, ...lists];

  const moreCount = optional.length + lists.length;
  const more = element(
    'details',
    { hidden: moreCount === 0, open: first.length === 0 || moreCount <= maxOptionalShown },
    element('summary', {}, 'Optional fields'),
    box('stack', optional.length > 0 && box('fields', nodesOf(optional)), nodesOf(lists)),
  );
  const node = element('form', { className: 'card' }, nodesOf(first), nodesOf(photos), more, below);

  return {
    node,
    toBody() {
      const body = new FormData();
      for (const input of inputs) input.addTo(body);
      return body;
    },
    showErrors(errors) {
      const belongsTo = ({ names }: Input, { field }: Remark): boolean => names.includes(field ?? '');
      for (const input of inputs)
        input.showErrors(errors.filter((error) => belongsTo(input, error)).map(({ message }) => message));
      if (more.querySelector('[aria-invalid=true]')) more.open = true;
      node.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
      return errors.filter((error) => !inputs.some((input) => belongsTo(input, error)));
    },
    reset() {
      // A control whose field is called "reset" would hide the form's own method.
      HTMLFormElement.prototype.reset.call(node);
      for (const input of inputs) input.reset?.();
      node.querySelector<HTMLElement>('input, select, textarea')?.focus();
    },
  };
}

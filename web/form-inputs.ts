import type { FieldDescription } from '../shared/products/field-list.js';
import { box, element, fill } from './dom.js';
import type { Child } from './dom.js';
import { controlFor } from './field-control.js';
import type { Control } from './field-control.js';
import { inWords, labelOf } from './fields.js';
import { showImage } from './photo.js';
import { button, field } from './widgets.js';

export interface Input {
  node: HTMLElement;
  /** The fields whose errors it shows. */
  names: string[];
  addTo(body: FormData): void;
  showErrors(messages: string[]): void;
  /** Undoes what the form's own reset does not. */
  reset?(): void;
}

function errorLine(name: string, control: HTMLElement): [HTMLElement, Input['showErrors']] {
  const line = element('span', { className: 'field-error', id: `${encodeURIComponent(name)}-error` });
  control.setAttribute('aria-describedby', line.id);
  function showErrors(messages: string[]): void {
    line.textContent = messages.join(' ').replace('listPrice', 'price');
    control.ariaInvalid = String(messages.length > 0);
  }
  return [line, showErrors];
}

export function valueInput(description: FieldDescription, label: string): Input {
  const { name, required } = description;
  const control = Object.assign(controlFor(description), { name, ariaRequired: String(required) });
  const [error, showErrors] = errorLine(name, control);
  function addTo(body: FormData): void {
    // A required field is sent even if it is empty, so that its error comes back under its name.
    if (required || control.value !== '') body.append(name, control.value);
  }
  return { node: field(label, control, error), names: [name], addTo, showErrors };
}

export function photoInput(): Input {
  const preview = box('photo');
  preview.hidden = true;
  const control = element('input', { type: 'file', accept: '.jpg,.jpeg,.png,.gif,.webp,.avif,.tif,.tiff' });
  control.onchange = () => {
    const file = control.files?.[0];
    preview.hidden = !file;
    if (file) showImage(preview, file, 'Preview of the photo');
  };
  const [error, showErrors] = errorLine('photos', control);
  return {
    node: field('Photo (optional)', control, error, preview),
    names: ['photos'],
    addTo(body) {
      for (const file of control.files ?? []) body.append('photo', file);
    },
    showErrors,
    reset: () => (preview.hidden = true),
  };
}

/** A list whose items have fields. It is sent as JSON, without the items that were left empty. */
export function listInput(name: string, itemFields: FieldDescription[]): Input {
  const offered = itemFields.filter(({ type }) => type !== 'list');
  const rows = box('stack');
  let items: Map<string, Control>[] = [];

  function addItem(): void {
    const item = new Map(offered.map((each) => [each.key ?? each.name, controlFor(each)]));
    const controls: Child[] = [...item].map(([key, control]) => field(labelOf(key), control));
    items.push(item);
    rows.append(box('fields item', controls));
    [...item.values()][0]?.focus();
  }

  function addTo(body: FormData): void {
    const filled = items
      .map((item) => [...item].filter(([, { value }]) => value !== ''))
      .filter((entries) => entries.length > 0)
      .map((entries) => Object.fromEntries(entries.map(([key, { value }]) => [key, value])));
    if (filled.length > 0) body.append(name, JSON.stringify(filled));
  }

  const node = element('fieldset', { className: 'stack', tabIndex: -1 });
  const [error, showErrors] = errorLine(name, node);
  const adder = box('row', button(`Add to ${inWords(name)}`, addItem));
  fill(node, element('legend', {}, labelOf(name)), rows, error, adder);
  return {
    node,
    names: [name, ...itemFields.map((each) => each.name)],
    addTo,
    showErrors,
    reset() {
      items = [];
      fill(rows);
    },
  };
}

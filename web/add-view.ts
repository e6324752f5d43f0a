import type { ImportStatus } from '../shared/imports/status/schemas.js';
import type { Remark } from '../shared/mapping/row.js';
import type { Product } from '../shared/products/schemas.js';
import { ApiError, follow, getJson, newIdempotencyKey } from './api.js';
import { box, element, fill } from './dom.js';
import type { Child } from './dom.js';
import { showImage } from './photo.js';
import { productCard } from './product-card.js';
import { card, empty, errorNotice, field, heading, link, notice, progressBar } from './widgets.js';

interface Input {
  node: HTMLElement;
  control: HTMLInputElement;
  showErrors(messages: string[]): void;
}

function input(label: string, properties: Partial<HTMLInputElement>, ...below: Child[]): Input {
  const control = element('input', { autocomplete: 'off', ...properties });
  const error = element('span', { className: 'field-error', id: `${control.name}-error` });
  control.setAttribute('aria-describedby', error.id);
  function showErrors(messages: string[]): void {
    error.textContent = messages.join(' ').replace('listPrice', 'price');
    control.ariaInvalid = String(messages.length > 0);
  }
  return { node: field(label, control, error, below), control, showErrors };
}

export function addView(): Child {
  const preview = box('photo');
  preview.hidden = true;
  const inputs = {
    name: input('Name', { name: 'name', ariaRequired: 'true' }),
    listPrice: input('Price', { name: 'listPrice', inputMode: 'decimal', ariaRequired: 'true' }),
    size: input('Size (optional)', { name: 'size' }),
    photos: input(
      'Photo (optional)',
      { name: 'photo', type: 'file', accept: '.jpg,.jpeg,.png,.gif,.webp,.avif,.tif,.tiff' },
      preview,
    ),
  };
  const submit = element('button', { className: 'primary' }, 'Add product');
  const outcome = box('stack');
  const form = element(
    'form',
    { className: 'card' },
    inputs.name.node,
    box('fields', inputs.listPrice.node, inputs.size.node),
    inputs.photos.node,
    box('row', submit),
    outcome,
  );
  const added = element('ul', { className: 'products' });
  const nothingYet = empty('Products that you add appear here, with their IDs.');

  // The key lasts as long as the form's content, so pressing again after a lost answer adds nothing twice.
  let key = newIdempotencyKey();
  form.oninput = () => (key = newIdempotencyKey());
  inputs.photos.control.onchange = () => {
    const file = inputs.photos.control.files?.[0];
    preview.hidden = !file;
    if (file) showImage(preview, file, 'Preview of the photo');
  };

  function showErrors(errors: Remark[]): void {
    for (const [name, each] of Object.entries(inputs)) {
      each.showErrors(errors.filter((error) => error.field === name).map(({ message }) => message));
    }
    const others = errors.filter((error) => !Object.hasOwn(inputs, error.field ?? ''));
    fill(
      outcome,
      others.map(({ message }) => notice('error', message)),
    );
    form.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
  }

  async function add(): Promise<void> {
    const headers = { prefer: 'wait=5', 'idempotency-key': key };
    const accepted = await getJson<ImportStatus>('/api/imports', {
      method: 'POST',
      body: new FormData(form),
      headers,
    });
    const status = await follow(accepted, ({ correlationId }) => {
      fill(
        outcome,
        notice(
          'warning',
          'The product is safe, and waits for its turn. ',
          link(`#/imports/${correlationId}`, 'Follow it'),
        ),
      );
      return form.isConnected;
    });
    if (!status) return;
    key = newIdempotencyKey();
    const { productId, errors = [], warnings = [] } = status.results[0] ?? {};
    showErrors(errors);
    if (productId === undefined) return;

    added.prepend(productCard(await getJson<Product>(`/api/products/${productId}`)));
    nothingYet.remove();
    fill(
      outcome,
      notice('success', `Added, with the ID ${productId}.`),
      warnings.map(({ message }) => notice('warning', message)),
    );
    form.reset();
    preview.hidden = true;
    inputs.name.control.focus();
  }

  form.onsubmit = (event) => {
    event.preventDefault();
    submit.disabled = true;
    showErrors([]);
    fill(outcome, progressBar('Adding'));
    void add()
      .catch((error: unknown) => {
        if (error instanceof ApiError && error.problem.errors) showErrors(error.problem.errors);
        else fill(outcome, errorNotice(error));
      })
      .finally(() => (submit.disabled = false));
  };
  return [heading('Add a product'), box('halves', form, card('Just added', nothingYet, added))];
}

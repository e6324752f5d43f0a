import type { ImportStatus } from '../shared/imports/status/schemas.js';
import type { Remark } from '../shared/mapping/row.js';
import type { FieldList } from '../shared/products/field-list.js';
import type { Product } from '../shared/products/schemas.js';
import { ApiError, follow, getJson, newIdempotencyKey, productPath } from './api.js';
import { box, element, fill } from './dom.js';
import type { Child } from './dom.js';
import { withFields } from './fields.js';
import { productCard } from './product-card.js';
import { productForm } from './product-form.js';
import { card, empty, errorNotice, heading, link, notice, progressBar } from './widgets.js';

export function addView(): Child {
  return [heading('Add a product'), withFields(formAndAdded)];
}

function formAndAdded(mapping: FieldList): Child {
  const submit = element('button', { className: 'primary' }, 'Add product');
  const outcome = box('stack');
  const form = productForm(mapping, box('row', submit), outcome);
  const added = element('ul', { className: 'products' });
  const nothingYet = empty('Products that you add appear here, with their IDs.');

  // The key lasts as long as the form's content, so pressing again after a lost answer adds nothing twice.
  let key = newIdempotencyKey();
  form.node.oninput = () => (key = newIdempotencyKey());

  function showErrors(errors: Remark[]): void {
    fill(
      outcome,
      form.showErrors(errors).map(({ message }) => notice('error', message)),
    );
  }

  async function add(): Promise<void> {
    const headers = { prefer: 'wait=5', 'idempotency-key': key };
    const accepted = await getJson<ImportStatus>('/api/imports', {
      method: 'POST',
      body: form.toBody(),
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
      return form.node.isConnected;
    });
    if (!status) return;
    key = newIdempotencyKey();
    const { productId, errors = [], warnings = [] } = status.results[0] ?? {};
    showErrors(errors);
    if (productId === undefined) return;

    added.prepend(productCard(await getJson<Product>(productPath(productId)), mapping));
    nothingYet.remove();
    fill(
      outcome,
      notice('success', `Added, with the ID ${productId}.`),
      warnings.map(({ message }) => notice('warning', message)),
    );
    form.reset();
  }

  form.node.onsubmit = (event) => {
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
  return box('halves', form.node, card('Just added', nothingYet, added));
}

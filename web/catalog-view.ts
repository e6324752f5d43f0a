import type { ProductList } from '../shared/products/schemas.js';
import { saveAs } from './api.js';
import { box, element } from './dom.js';
import type { Child } from './dom.js';
import { pager } from './pager.js';
import { productCard } from './product-card.js';
import { button, empty, heading, link } from './widgets.js';

export function catalogView(): Child {
  const search = element('input', {
    type: 'search',
    placeholder: 'Name or product number',
    ariaLabel: 'Search',
    maxLength: 100,
  });
  let query = '';

  const pages = pager<ProductList>(({ items }) => {
    if (items.length > 0) return element('ul', { className: 'products' }, items.map(productCard));
    if (query) return empty(`Nothing matches “${query}”.`);
    return empty(
      'The catalog is empty. ',
      link('#/upload', 'Import a file'),
      ' or ',
      link('#/add', 'add a product'),
      '.',
    );
  });

  function show(): void {
    query = search.value.trim();
    void pages.open(`/api/products?limit=24&q=${encodeURIComponent(query)}`);
  }

  const form = element('form', { className: 'row', role: 'search' }, search, element('button', {}, 'Search'));
  form.onsubmit = (event) => {
    event.preventDefault();
    show();
  };
  search.oninput = () => search.value === '' && show();
  show();
  return [
    box(
      'row spread',
      heading('Catalog'),
      button('Export as CSV', () => saveAs('/api/export', 'catalog.csv')),
    ),
    form,
    pages.node,
  ];
}

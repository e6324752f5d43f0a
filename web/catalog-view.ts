import type { FieldList } from '../shared/products/field-list.js';
import type { ProductList } from '../shared/products/schemas.js';
import { saveAs } from './api.js';
import { box, element } from './dom.js';
import type { Child } from './dom.js';
import { capitalised, listInWords, namingFields, withFields } from './fields.js';
import { pager } from './pager.js';
import { productCard } from './product-card.js';
import { button, empty, heading, link } from './widgets.js';

export function catalogView(): Child {
  const download = button('Export as CSV', () => saveAs('/api/export', 'catalog.csv'));
  return [box('row spread', heading('Catalog'), download), withFields(searchAndCards)];
}

function searchAndCards(mapping: FieldList): Child {
  const searched = namingFields(mapping);
  const search = element('input', {
    type: 'search',
    placeholder: capitalised(listInWords(searched, 'disjunction')),
    ariaLabel: 'Search',
    maxLength: 100,
  });
  let query = '';

  const pages = pager<ProductList>(({ items }) => {
    const cards = items.map((product) => productCard(product, mapping));
    if (cards.length > 0) return element('ul', { className: 'products' }, cards);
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
  return [searched.length > 0 && form, pages.node];
}

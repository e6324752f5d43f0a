import type { Product } from '../shared/products/schemas.js';
import { getJson } from './api.js';
import { box, element } from './dom.js';
import type { Child } from './dom.js';
import { photo } from './photo.js';
import { price } from './product-card.js';
import { card, heading, load, table } from './widgets.js';

export function productView(productId: string): Child {
  const content = box('stack');
  void load(content, async () => {
    const { photos, inventory, ...values } = await getJson<Product>(
      `/api/products/${encodeURIComponent(productId)}`,
    );
    const rows = Object.entries(values)
      .filter(([, value]) => value !== null)
      .map(([name, value]) => [
        name,
        name === 'listPrice' || name === 'standardCost' ? price(value) : String(value),
      ]);
    const stock = (inventory as Record<string, string>[]).map(({ location, quantity, shelf, bin }) =>
      [location, quantity, shelf, bin].map(String),
    );
    const none = element('p', { className: 'muted' }, 'None.');
    return box(
      'halves',
      card(String(values.name), table('Fields', ['Field', 'Value'], rows)),
      box(
        'stack',
        card(
          'Photos',
          photos.length > 0
            ? box(
                'row',
                photos.map((each) => photo(each.thumbnailUrl, each.fileName ?? '')),
              )
            : none,
        ),
        card(
          'Stock',
          stock.length > 0
            ? table('Stock', ['Location', 'Quantity', 'Shelf', 'Bin'], stock)
            : none.cloneNode(true),
        ),
      ),
    );
  });
  return [heading(`Product ${productId}`), content];
}

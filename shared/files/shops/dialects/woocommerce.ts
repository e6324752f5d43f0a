import type { Shop } from '../shop.js';

// WooCommerce writes its headers in the shop's language.
const parent = /parent|übergeordnetesprodukt|superior|hoofd|genitore|ascendente/;
const type = /type?|tipo/;
const sku = /sku|artikelnummer|ugs|cod|ref/;
const price =
  /regularprice|regulärerpreis|tarifrégulier|precionormal|reguliereprijs|prezzodilistino|preço(normal)?/;
const attributeNames = /attribut[eo]?\d+n[ao]me|(nom|nombre|nome|naam)\D*(at+ribut[eo]?|eigenschap)\d+/;
const attributeValues = /attribut[eo]?\d+(val|wert)\D*|(val|waarde)\D*(at+ribut[eo]?|eigenschap)\d+/;

/** A variation names its parent by SKU, or as `id:12`. The parent lists all its options, and has no price. */
export const woocommerce: Shop = {
  name: 'woocommerce',
  recognises: (header) => header.has(type, price) && (header.has(parent) || header.has(attributeNames)),
  columns: { productNumber: [sku], listPrice: [price], quantity: [/lager|magazzino/] },
  escapesHtml: true,
  variants: {
    columns: [type, parent, attributeNames, attributeValues],
    placeOf(row) {
      const group = row.text(parent);
      if (group) return { group };
      if (!row.text(type).includes('variable')) return {};
      const warning =
        'A variable product has no price, so its own row is rejected where one is needed. Its variations are the products.';
      return { leads: [row.text(sku), `id:${row.text(/id/)}`].filter(Boolean), warning };
    },
    optionsOf: (row) =>
      row.hasAny(parent)
        ? row
            .options(attributeNames, attributeValues)
            .map(({ name, value }) => ({ name, value: value.replaceAll('\\,', ',') }))
        : [],
    own: attributeValues,
    haveNames: true,
  },
};

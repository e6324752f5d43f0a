import type { LiveColumn, LiveTable } from '../live-table.js';
import {
  holdsText,
  isInForeignKey,
  isNumeric,
  isUniqueAlone,
  keyOf,
  kindOf,
  writableColumns,
} from './column-kinds.js';
import { mayBeGuid } from './keys.js';
import { stemsOf } from './nouns.js';
import { nameWords, quantityWords } from './vocabulary.js';
import { Terms, plain } from './words.js';

export type KnownFields = Map<LiveColumn, string>;

/** A field, the types that fit it, and the names that plainly mean it, best first. */
type Meaning = [field: string, fits: (column: LiveColumn) => boolean, terms: Terms];

const isDate = (column: LiveColumn): boolean => kindOf(column) === 'date';

const skuTerms =
  new Terms(`productnumber sku skucode productcode productno productnr itemnumber itemno itemcode
  articlenumber artikelnummer artikelnr artnr produktnummer stockcode`);
/** These are a product's number only where an index says that no two share one. */
const codeTerms = new Terms('code number reference ref partnumber código codice referencia nummer артикул');

const productMeanings: Meaning[] = [
  ['name', holdsText, nameWords],
  ['productNumber', holdsText, skuTerms],
  [
    'listPrice',
    isNumeric,
    new Terms(`listprice price unitprice regularprice sellingprice salesprice retailprice baseprice msrp verkaufspreis
      preis einzelpreis prix prixunitaire precio preciounitario precioventa preço prezzo prijs pris cena цена`),
  ],
  [
    'standardCost',
    isNumeric,
    new Terms(`standardcost cost unitcost costprice buyprice purchaseprice wholesaleprice einkaufspreis coût costo
      coste custo`),
  ],
  ['color', holdsText, new Terms('color colour colorname farbe couleur cor colore kleur')],
  ['size', holdsText, new Terms('size größe groesse taille talla tamanho taglia')],
  ['weight', isNumeric, new Terms('weight gewicht poids peso')],
  ['category', holdsText, new Terms('category categoryname kategorie catégorie categoría')],
  ['subcategory', holdsText, new Terms('subcategory subcategoryname')],
  ['model', holdsText, new Terms('model modelname')],
  ['sellStartDate', isDate, new Terms('sellstartdate availablefrom availableforsaledate')],
  ['sellEndDate', isDate, new Terms('sellenddate availableuntil stopsaledate')],
  ['discontinuedDate', isDate, new Terms('discontinueddate discontinuedat discontinuedon')],
];

const stockMeanings: Meaning[] = [
  ['shelf', holdsText, new Terms('shelf regal')],
  ['bin', (column) => holdsText(column) || isNumeric(column), new Terms('bin binlocation fach')],
];

function findByTerms(table: LiveTable, columns: LiveColumn[], terms: Terms): LiveColumn | undefined {
  const stems = new Map(columns.map((column) => [column, stemsOf(table, column)]));
  for (const term of terms.all) {
    const found =
      columns.find((column) => plain(column.name) === term) ??
      columns.find((column) => stems.get(column)?.includes(term));
    if (found) return found;
  }
  return undefined;
}

function plainColumns(table: LiveTable): LiveColumn[] {
  return writableColumns(table).filter((column) => !isInForeignKey(table, column));
}

function findMeanings(table: LiveTable, meanings: Meaning[]): KnownFields {
  const known: KnownFields = new Map();
  for (const [field, fits, terms] of meanings) {
    const candidates = plainColumns(table).filter((column) => fits(column) && !known.has(column));
    const column = findByTerms(table, candidates, terms);
    if (column) known.set(column, field);
  }
  return known;
}

export function knownProductFields(table: LiveTable): KnownFields {
  const known = findMeanings(table, productMeanings);
  if ([...known.values()].includes('productNumber')) return known;

  const codes = plainColumns(table).filter(
    (column) => holdsText(column) && isUniqueAlone(table, column) && !known.has(column),
  );
  const textKey = codes.find((column) => column === keyOf(table) && !mayBeGuid(column));
  const number = textKey ?? findByTerms(table, codes, codeTerms);
  return number ? known.set(number, 'productNumber') : known;
}

export function productNumberColumn(table: LiveTable): LiveColumn | undefined {
  return [...knownProductFields(table)].find(([, field]) => field === 'productNumber')?.[0];
}

/** For a table that extends the product's. A number there would be no key of the product. */
export function knownExtensionFields(table: LiveTable): KnownFields {
  return findMeanings(
    table,
    productMeanings.filter(([field]) => field !== 'productNumber'),
  );
}

/** Of several quantities, the one on hand has the plainest name, or comes first. */
export function quantityColumn(table: LiveTable): LiveColumn | undefined {
  const others = /reserv|min|max|order|safety|target|alloc|^id|id$/;
  const counts = plainColumns(table).filter(
    (column) =>
      isNumeric(column) && quantityWords.appearWithin(column.name) && !others.test(plain(column.name)),
  );
  return counts.find((column) => quantityWords.has(column.name)) ?? counts[0];
}

export function knownStockFields(table: LiveTable): KnownFields {
  const known = findMeanings(table, stockMeanings);
  const quantity = quantityColumn(table);
  return quantity ? known.set(quantity, 'quantity') : known;
}

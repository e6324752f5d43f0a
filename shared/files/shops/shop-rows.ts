import { decodeHTMLStrict } from 'entities';
import type { Field } from '../../mapping/field.js';
import { idFieldName } from '../../mapping/id-match.js';
import { maxPhotosPerProduct } from '../../mapping/known-fields.js';
import type { Column } from '../columns.js';
import { splitPhotoNames } from '../images/photo-names.js';
import { joinListCell } from '../list-cell.js';
import type { Reading } from '../reading.js';
import { isBlank } from '../source.js';
import type { Cell, Source, SourceRow } from '../source.js';
import { Families } from './families.js';
import type { Family } from './families.js';
import type { Place, Shop, Variants } from './shop.js';
import { ShopRow } from './shop-row.js';
import type { ShopHeader } from './shop-row.js';
import { nameVariant } from './variant-names.js';
import type { Variant } from './variant-names.js';
import { VariantValues } from './variant-values.js';

/**
 * Turns a shop's rows into products. What a variant takes from its parent goes into its own cells, so that it can be
 * sent again by itself from the file of rejected rows. What is worked out from the cells stands beside them.
 */
export class ShopRows {
  #values: VariantValues;
  #families?: Families;
  #inherited: number[];
  #nameColumn: number;
  #hasSpareNumber: boolean;
  #nameField: Field | undefined;

  constructor(
    private readonly shop: Shop,
    private readonly header: ShopHeader,
    private readonly columns: Column[],
    private readonly reading: Reading,
  ) {
    this.#values = new VariantValues(reading);
    const [titleColumn = -1] = header.columnsOf(shop.columns.name?.[0] ?? /name/);
    const named = this.#columnOf('name');
    this.#nameColumn = named < 0 ? titleColumn : named;
    this.#nameField = reading.model.fields.get(columns[this.#nameColumn]?.field ?? '');
    this.#hasSpareNumber = this.#columnsOf(shop.spareNumber).includes(this.#columnOf('productNumber'));
    this.#inherited = this.#inheritedColumns();
  }

  async lookAhead(source: Source): Promise<void> {
    const { variants } = this.shop;
    if (!variants) return;
    const keptColumns = [...this.#inherited, ...this.#columnsOf(variants.parentOnly)];
    this.#families = new Families({
      variants,
      header: this.header,
      keptColumns,
      nameColumn: this.#nameColumn,
    });
    await this.#families.gather(source, this.reading.scratch);
  }

  async *of(source: Source): AsyncGenerator<SourceRow[]> {
    let place: Place | undefined;
    for await (const rows of source.rows()) {
      yield rows.flatMap((row) => {
        place = this.shop.variants?.placeOf(new ShopRow(this.header, row.cells, row.line), place);
        return row.defect ? row : (this.#toProduct(row, place) ?? []);
      });
    }
  }

  #toProduct(sent: SourceRow, place: Place | undefined): SourceRow | undefined {
    const { variants } = this.shop;
    const family = this.#families?.of(place?.group);
    // With no product to add to, the row is read like any other, and rejected for what it lacks.
    const isAddition = place?.adds && family?.groupSize;
    if (place?.warning && (isAddition || !place.adds)) this.reading.warn(place.warning);
    if (isAddition) return undefined;
    const { line, header, doubt, pictures, formerCells = sent.cells } = sent;
    const cells = [...sent.cells];
    if (variants && family) this.#inherit(cells, variants, family);
    const row = { line, header, cells, doubt, pictures, formerCells, derived: this.#respelled(cells) };
    if (variants && family) this.#describeVariant(row, sent, variants, family);
    return row;
  }

  #inherit(cells: Cell[], { gallery }: Variants, { parent, photos }: Family): void {
    for (const column of parent ? this.#inherited : [])
      if (isBlank(cells[column])) cells[column] = parent?.cells[column] ?? '';
    const [galleryColumn] = this.#columnsOf(gallery?.photos);
    if (galleryColumn === undefined || photos.length === 0) return;

    const row = new ShopRow(this.header, cells);
    const others = this.columns.flatMap(({ field }, column) =>
      field === 'photos' && column !== galleryColumn ? splitPhotoNames(row.at(column)) : [],
    );
    const further = photos.filter((name) => !others.includes(name));
    const room = Math.max(0, maxPhotosPerProduct - others.length);
    if (further.length > room && this.columns[galleryColumn]?.field)
      this.reading.warn(
        `Some products have more than ${maxPhotosPerProduct} photos. The further ones were left out.`,
      );
    cells[galleryColumn] = further.slice(0, room).join('|');
  }

  #respelled(cells: Cell[]): Map<string, string> {
    const derived = new Map<string, string>();
    for (const [column, { field }] of this.columns.entries()) {
      const cell = cells[column];
      if (!field || typeof cell !== 'string' || isBlank(cell)) continue;
      if (field === 'photos') {
        cells[column] = this.shop.respell?.photos?.(cell) ?? cell;
        continue;
      }
      const text = this.#respell(field, this.#unescaped(cell.trim()));
      if (text !== cell.trim()) derived.set(field, text);
    }
    return derived;
  }

  #respell(field: string, text: string): string {
    if (field === 'size' || field === 'color') return this.#values.fitting(field, text) ?? text;
    if (field === 'productNumber' && this.#hasSpareNumber) return this.#values.fittingNumber(text);
    // Every shop puts commas between its tags.
    if (this.reading.headers.inList(field) === 'items' && !/^\[|\|/.test(text))
      return joinListCell(text.split(/(?<!\\),/).map((item) => item.replaceAll('\\,', ',').trim()));
    return this.shop.respell?.[field]?.(text) ?? text;
  }

  #unescaped(text: string): string {
    const isEscaped =
      this.shop.escapesHtml && this.reading.options.text !== 'literal' && !/<\/?[a-z]/i.test(text);
    return isEscaped ? decodeHTMLStrict(text) : text;
  }

  #describeVariant(
    row: SourceRow & { derived: Map<string, string> },
    sent: SourceRow,
    variants: Variants,
    family: Family,
  ): void {
    const filled = new ShopRow(this.header, row.cells);
    const options = [...variants.optionsOf(filled, family), ...family.options]
      .filter(({ value }) => value)
      .map(({ name, value }) => ({ name, value: this.#unescaped(value) }));
    const ownName = new ShopRow(this.header, sent.cells).at(this.#nameColumn);
    const variant: Variant = {
      ownName,
      title: this.#unescaped(filled.at(this.#nameColumn)),
      parentTitle: this.#unescaped(family.parent?.at(this.#nameColumn) ?? ''),
      options: options.map(({ value }) => value),
      productNumber: filled.at(this.#columnOf('productNumber')),
      hasSiblings: family.groupSize > 1 || family.parent !== undefined,
      sharesName: ownName === '' || Boolean(variants.haveNames && this.#families?.isSharedName(ownName)),
    };

    const { derived } = row;
    for (const [label, value] of this.#values.ofOptions(options)) derived.set(label, value);
    const { name, model, doubt } = nameVariant(variant, variants, this.#nameField, this.reading);
    if (this.#nameField && name !== undefined) derived.set(this.#nameField.label, name);
    const fittingModel = filled.at(this.#columnOf('model')) ? '' : this.#values.fitting('model', model);
    if (fittingModel) derived.set('model', fittingModel);
    row.doubt ??= doubt;
  }

  /** What tells one product from another is never taken from a parent, and neither is its stock. */
  #inheritedColumns(): number[] {
    const { model, headers } = this.reading;
    const { own, shared, gallery } = this.shop.variants ?? {};
    const matched = model.product.match.flatMap(({ fields }) => fields.map(({ label }) => label));
    const personal = [...matched, 'productNumber', idFieldName, 'ref', 'version'];
    const ownColumns = [...this.#columnsOf(own), ...this.#columnsOf(gallery?.photos)];
    const read = this.columns.flatMap(({ field }, column) => {
      const isPersonal = !field || personal.includes(field) || (headers.inList(field) ?? 'items') !== 'items';
      return isPersonal || ownColumns.includes(column) ? [] : column;
    });
    return [...new Set([this.#nameColumn, ...read, ...this.#columnsOf(shared)])].filter(
      (column) => column >= 0,
    );
  }

  #columnOf(label: string): number {
    return this.columns.findIndex(({ field }) => field === label);
  }

  #columnsOf(pattern: RegExp | undefined): number[] {
    return pattern ? this.header.columnsOf(pattern) : [];
  }
}

import type { StoredProduct } from '../../database/catalog.js';
import type { PhotoKey } from '../../database/change-set.js';
import { damagedImage } from '../../files/images/inspect-image.js';
import { quote } from '../../problem.js';
import { uniqueFields } from '../../mapping/fields.js';
import type { ProductValues, UniqueField } from '../../mapping/fields.js';
import type { PhotoReference, Remark, Row } from '../../mapping/row.js';
import { brokenRules, describeRow, duplicateOf, missingFields } from '../../mapping/rules.js';
import type { EarlierLeader } from '../status/results.js';
import type { Manifest } from '../stored/manifest.js';
import type { RowOutcome } from '../stored/receipt.js';
import { generatedProductNumber } from '../stored/upload-id.js';
import { RowVerdict } from './row-verdict.js';
import { stockEdits } from './merge-stock.js';
import type { StockEdit } from './merge-stock.js';
import { changedValues, placement, withDefaults } from './merge-values.js';
import { rowguidMaker } from '../stored/rowguid.js';
import { Stamps } from './stamps.js';
import type { StoredFacts } from './stored-facts.js';
import { conflicts, laterConflicts, productBefore } from './version-check.js';

/** A product as the chunk will leave it. */
export interface PlannedProduct {
  rowguid: string;
  /** Missing for a new product. */
  stored?: StoredProduct;
  stamps?: Stamps;
  /** All values of a new product; only the changed ones of a stored one. */
  values: ProductValues;
  /** Set when its photo links are written. */
  photos?: PhotoReference[];
  stock: StockEdit[];
  /** This import inserts it, in this chunk or an earlier one. */
  isInserted: boolean;
}

export interface PlanInput {
  manifest: Manifest;
  known: StoredFacts;
  /** Hashes of images that could not be decoded. */
  damaged: ReadonlySet<string>;
  /** Results of the rows in earlier chunks that rows of this one add stock to. */
  earlierLeaders: ReadonlyMap<number, EarlierLeader>;
}

/** Decides what each row does. It is the one place for these rules, on both databases and in dry runs. */
export class Planner {
  /** By the number of the row that describes each. */
  readonly products = new Map<number, PlannedProduct>();
  #matchedBy = new Map<number, Row>();
  #acceptedAt: number;
  #rowguidOf: (row: number) => string;

  constructor(private readonly input: PlanInput) {
    this.#acceptedAt = input.manifest.ranksFirst ? 0 : Date.parse(input.manifest.acceptedAt);
    this.#rowguidOf = rowguidMaker(input.manifest);
  }

  plan(row: Row): RowOutcome {
    if (row.follows) return this.#addStock(row, row.follows);
    const { known, manifest } = this.input;
    const key = row.values.productNumber ? 'productNumber' : 'name';
    const productId = manifest.options.mode === 'upsert' ? known.holders[key].get(row) : undefined;
    const stored = productId === undefined ? undefined : known.products.get(productId);

    const stamps = stored && new Stamps(stored, known.writeOrder.get(stored.productId), this.#acceptedAt);
    const verdict = new RowVerdict(stamps);
    verdict.errors.push(
      ...this.#clashes(row, stored),
      ...this.#unknownUnits(row),
      ...this.#damagedPhotos(row),
    );
    verdict.errors.push(...conflicts(row, stored));
    const product =
      stored && stamps ? this.#change(row, stored, stamps, key, verdict) : this.#create(row, verdict);
    if (verdict.errors.length > 0) return rejected(row, verdict.errors);

    verdict.confirm();
    stamps?.noteRow(manifest.uploadId, row.row);
    if (stored) this.#matchedBy.set(stored.productId, row);
    this.products.set(row.row, product);
    const outcome = this.#outcome(row, product, !stored || hasChanges(product), verdict);
    if (stored && manifest.checksVersionsLater) outcome.before = productBefore(row, stored, product.stock);
    return outcome;
  }

  photoKey({ hash }: PhotoReference): PhotoKey {
    return this.input.known.storedPhotoId(hash) ?? hash;
  }

  #create(row: Row, verdict: RowVerdict): PlannedProduct {
    const { manifest, known } = this.input;
    const values = Object.assign(
      withDefaults(row.values, manifest.acceptedAt),
      placement(row, undefined, known, verdict),
    );
    values.productNumber ??= generatedProductNumber(manifest.uploadId, row.row);
    for (const error of missingFields(values)) {
      verdict.errors.push({
        ...error,
        message: `No product matches this row, so it would be a new one. ${error.message}`,
      });
    }
    verdict.errors.push(...brokenRules(values));
    return {
      rowguid: this.#rowguidOf(row.row),
      values,
      photos: row.photos,
      stock: stockEdits(row, [], verdict),
      isInserted: true,
    };
  }

  #change(
    row: Row,
    stored: StoredProduct,
    stamps: Stamps,
    key: UniqueField,
    verdict: RowVerdict,
  ): PlannedProduct {
    const twin = this.#matchedBy.get(stored.productId);
    const earlierRow = twin?.row ?? stamps.rowOf(this.input.manifest.uploadId);
    if (earlierRow !== undefined) {
      const message = `This row and ${describeRow(earlierRow, twin?.line)} are both product ${stored.productId}. The first counts.`;
      verdict.errors.push({ field: key, code: 'duplicate', message });
    }
    const values = {
      ...changedValues(row, stored.values, key, verdict),
      ...placement(row, stored.values, this.input.known, verdict),
    };
    verdict.errors.push(...brokenRules({ ...stored.values, ...values }));

    const state = { differs: !this.#hasPhotos(stored, row.photos ?? []), hasValue: stored.photos.length > 0 };
    const photos = row.photos && verdict.takes('photos', state) ? row.photos : undefined;
    const stock = stockEdits(row, stored.inventory, verdict);
    return { rowguid: stored.rowguid, stored, stamps, values, photos, stock, isInserted: false };
  }

  #addStock(row: Row, leader: number): RowOutcome {
    const product = this.products.get(leader) ?? this.#productOfEarlierChunk(leader);
    if (!product) {
      const message = `This row adds stock to the product of row ${leader}, which was not stored. Correct that row, and send both.`;
      return rejected(row, [{ field: null, code: 'product_rejected', message }]);
    }
    const verdict = new RowVerdict(product.stamps);
    const { stored, isInserted } = product;
    const before = this.input.earlierLeaders.get(leader)?.before;
    verdict.errors.push(
      ...(stored && before
        ? laterConflicts(row, stored, before)
        : conflicts(row, isInserted ? undefined : stored)),
    );
    const stock = stockEdits(row, stored?.inventory ?? [], verdict);
    if (verdict.errors.length > 0) return rejected(row, verdict.errors);
    verdict.confirm();
    product.stock.push(...stock);
    this.products.set(leader, product);
    return this.#outcome(row, product, stock.length > 0, verdict);
  }

  #productOfEarlierChunk(leader: number): PlannedProduct | undefined {
    const { earlierLeaders, known, manifest } = this.input;
    const result = earlierLeaders.get(leader);
    const isInserted = result?.outcome === 'inserted';
    // In a dry run the product was never written, and neither will this be.
    if (isInserted && manifest.options.dryRun) return { rowguid: '', values: {}, stock: [], isInserted };
    const stored = result?.productId === undefined ? undefined : known.products.get(result.productId);
    if (!stored) return undefined;
    const stamps = new Stamps(stored, known.writeOrder.get(stored.productId), this.#acceptedAt);
    return { rowguid: stored.rowguid, stored, stamps, values: {}, stock: [], isInserted };
  }

  #outcome(
    { row, values }: Row,
    product: PlannedProduct,
    changed: boolean,
    { warnings }: RowVerdict,
  ): RowOutcome {
    const { stored, rowguid, isInserted } = product;
    const outcome = isInserted ? 'inserted' : changed ? 'updated' : 'unchanged';
    // Identities that a dry run made up would be taken for real ones.
    if (!stored && this.input.manifest.options.dryRun)
      return { row, outcome, productNumber: values.productNumber?.toString() };
    const productNumber = String(stored?.values.productNumber ?? product.values.productNumber);
    const photos =
      product.photos?.map((photo) => this.photoKey(photo)) ?? stored?.photos.map(({ photoId }) => photoId);
    return { row, outcome, productId: stored?.productId, productNumber, rowguid, photos, warnings };
  }

  #clashes(row: Row, stored: StoredProduct | undefined): Remark[] {
    const { holders, twins } = this.input.known;
    return uniqueFields.flatMap((field) => {
      const [holder, twin] = [holders[field].get(row), twins[field].get(row)];
      const value = String(row.values[field]);
      if (holder !== undefined && holder !== stored?.productId)
        return duplicateOf(field, value, `product ${holder}`);
      if (!twin || !this.products.has(twin.row)) return [];
      return duplicateOf(field, value, `${describeRow(twin.row, twin.line)}, as the database compares text`);
    });
  }

  #unknownUnits({ values }: Row): Remark[] {
    const { units } = this.input.known;
    return (['sizeUnit', 'weightUnit'] as const).flatMap((field) => {
      const code = values[field];
      if (typeof code !== 'string' || units.has(code)) return [];
      const message = `${field} ${quote(code)} is not a known unit. Use one of ${[...units].sort().slice(0, 60).join(', ')}.`;
      return { field, code: 'unknown_unit', message };
    });
  }

  #damagedPhotos({ photos = [] }: Row): Remark[] {
    const damaged = photos.filter(({ hash }) => this.input.damaged.has(hash));
    const { code, message } = damagedImage;
    return damaged.map(({ fileName }) => ({
      field: 'photos',
      code,
      message: `photos ${quote(fileName)} ${message}.`,
    }));
  }

  #hasPhotos({ photos }: StoredProduct, wanted: PhotoReference[]): boolean {
    const isInPlace = (photo: PhotoReference, position: number): boolean =>
      photos[position]?.photoId === this.photoKey(photo) && photos[position].primary === (position === 0);
    return photos.length === wanted.length && wanted.every(isInPlace);
  }
}

export function hasChanges({ values, photos, stock }: PlannedProduct): boolean {
  return photos !== undefined || stock.length > 0 || Object.keys(values).length > 0;
}

export function rejected({ row }: Row, errors: Remark[]): RowOutcome {
  return { row, outcome: 'rejected', errors };
}

import { damagedImage } from '../../files/images/inspect-image.js';
import type { Model } from '../../mapping/model.js';
import type { Remark, Row } from '../../mapping/row.js';
import { describeRow } from '../../mapping/rules.js';
import { quote } from '../../problem.js';
import type { StoredProduct } from '../../products/stored-product.js';
import type { Id } from '../../values/value-type.js';
import type { EarlierLeader } from '../status/results.js';
import { rankOf } from '../stored/manifest.js';
import type { Manifest } from '../stored/manifest.js';
import type { RowOutcome } from '../stored/receipt.js';
import { productGuidOf } from './cells.js';
import { rejected } from './chunk-plan.js';
import { FurtherRows } from './further-rows.js';
import { ListChanges } from './lists/list-changes.js';
import type { ItemRows } from './lists/list-changes.js';
import { ownerOf } from './lists/stored-list.js';
import type { LookupErrors } from './lookups/lookup-errors.js';
import { noSuchProduct } from './never-create.js';
import type { NewRows } from './new-rows.js';
import { Outcomes, itemRowsOf } from './outcomes.js';
import type { PreparedImage } from './photos/photo-cells.js';
import { PhotoChanges } from './photos/photo-changes.js';
import { PhotoList } from './photos/photo-list.js';
import { Edits, NewRow } from './planned-rows.js';
import type { Input, PlannedProduct, RowEffect } from './planned-rows.js';
import { ProductMatcher } from './product-matcher.js';
import type { Matched } from './product-matcher.js';
import { RowChanges, workOf } from './row-changes.js';
import { rowToolsFor } from './row-tools.js';
import { RowVerdict } from './row-verdict.js';
import { Stamps } from './stamps.js';
import type { StoredFacts } from './stored-facts.js';
import { keptFields, secondProductWarning } from './surprises.js';
import type { Tombstones } from './tombstones.js';
import { conflicts, productBefore } from './version-check.js';

export interface PlanInput {
  manifest: Manifest;
  facts: StoredFacts;
  tombstones: Tombstones;
  images: { prepared: ReadonlyMap<string, PreparedImage>; damaged: ReadonlySet<string> };
  /** Results of the rows in earlier chunks that rows of this one add items to. */
  earlierLeaders: ReadonlyMap<number, EarlierLeader>;
}

/** Decides what each row does. It is the one place for these rules, under any mapping, engine, and in dry runs. */
export class Planner {
  /** By the number of the row that describes each. */
  readonly products = new Map<number, PlannedProduct>();
  /** Of the rows that update a product. */
  readonly effects: RowEffect[] = [];
  /** The rows that become new products. */
  readonly created: Row[] = [];
  readonly lookupErrors: LookupErrors;
  readonly outcomes: Outcomes;
  #model: Model;
  #rank: number;
  /** Rows whose product a later import has deleted. */
  #deletedLater = new Set<number>();
  #matchedBy = new Map<Id, Row>();
  #newRows: NewRows;
  #matcher: ProductMatcher;
  #changes: RowChanges;
  #lists: ListChanges;
  #photos: PhotoChanges;
  #further: FurtherRows;

  constructor(private readonly input: PlanInput) {
    const { manifest, facts, images } = input;
    this.#model = facts.model;
    this.#rank = rankOf(manifest);
    const { newRows, lookups, lookupErrors } = rowToolsFor(manifest, facts, images.prepared);
    this.#newRows = newRows;
    this.lookupErrors = lookupErrors;
    this.#newRows.shareUnsentCells(facts.model.product, facts.sentFields);
    this.#matcher = new ProductMatcher(facts, lookups, manifest.options.mode === 'upsert');
    this.#changes = new RowChanges(this.#newRows, lookups);
    this.#changes.keepTo(facts.model.product, facts.parts);
    this.#lists = new ListChanges(this.#newRows, this.#changes, lookups);
    this.#further = new FurtherRows(this.#changes, this.#lists);
    this.#photos = new PhotoChanges(facts.model, this.#newRows);
    this.outcomes = new Outcomes(facts.model, manifest.options.dryRun);
  }

  plan(row: Row): RowOutcome {
    if (row.follows) return this.#addItems(row, row.follows);
    const { manifest } = this.input;
    const verdict = new RowVerdict(row.version !== undefined);
    const input: Input = { values: row.values, rivals: row.rivals };
    const matched = this.#matcher.match(row, input, verdict);
    // A row that could be either of two products, or names an ID, is not a new one, and must not be told what that would need.
    if (verdict.errors.some(({ code }) => code === 'ambiguous' || code === 'not_found') && !verdict.settle())
      return rejected(row, verdict.errors);
    const stored = matched.found?.product;
    if (!stored && !verdict.isVersioned && this.input.tombstones.covers(row)) {
      verdict.withdraw();
      this.#deletedLater.add(row.row);
      return deletedLater(row);
    }
    if (!stored && manifest.options.create === false) {
      verdict.withdraw();
      return rejected(row, [noSuchProduct(this.#model, row)]);
    }
    if (this.input.images.damaged.size > 0) verdict.errors.push(...this.#damagedPhotos(row));
    if (verdict.isVersioned) verdict.errors.push(...conflicts(row, stored));

    const photoList = this.#photoListOf(row, stored, verdict);
    const settled = photoList ? { ...row, photos: photoList.photos } : row;
    input.photo = settled.photos?.[0];

    const [planned, itemRows] = stored
      ? this.#change(settled, input, stored, matched, verdict, photoList)
      : this.#create(settled, input, matched, verdict);
    if (!verdict.settle()) return rejected(row, verdict.errors);
    planned.stamps?.noteRow(
      manifest.findsEachOnce ? undefined : { uploadId: manifest.uploadId, row: row.row },
    );
    if (stored) this.#matchedBy.set(stored.id, row);
    else this.created.push(row);
    this.products.set(row.row, planned);
    const outcome = this.outcomes.of(row, planned, itemRows, !planned.edits.isEmpty, verdict.warnings);
    if (photoList) notePhotos(outcome, photoList);
    if (stored) outcome.kept = keptFields(row, manifest, stored);
    const stated =
      stored || row.statedId === undefined ? undefined : this.input.facts.productWith(row.statedId);
    if (stated) outcome.warnings = [...(outcome.warnings ?? []), secondProductWarning(stated)];
    if (stored && manifest.checksVersionsLater) outcome.before = productBefore(row, stored, planned.edits);
    return this.#withEffect(outcome, planned, planned.edits);
  }

  /** Uploaded images need no settling. */
  #photoListOf(row: Row, product: StoredProduct | undefined, verdict: RowVerdict): PhotoList | undefined {
    const rules = this.#model.photos;
    const isOpen = row.photos?.some(({ sought, url, link }) => sought ?? url ?? (product && link));
    if (!rules || !isOpen) return undefined;
    const { damaged } = this.input.images;
    return new PhotoList(row, { rules, cells: this.#newRows.photos, damaged, product, verdict });
  }

  /** The edits are copied, since further rows add to those of the product's first. */
  #withEffect(outcome: RowOutcome, { product }: PlannedProduct, edits: Edits): RowOutcome {
    if (outcome.outcome === 'updated') this.effects.push({ outcome, product, edits: edits.copy() });
    return outcome;
  }

  #create(row: Row, input: Input, matched: Matched, verdict: RowVerdict): [PlannedProduct, ItemRows] {
    const { product: mapped, photos } = this.#model;
    const key = this.#newRows.create(mapped, input, verdict, row.row);
    key.claims.push(...this.#matcher.claim(matched, key, row, verdict));
    const edits = new Edits();
    edits.inserts.push(key);
    const itemRows = itemRowsOf(key);
    const planned: PlannedProduct = { mapped, key, edits, isInserted: true };
    for (const [child, rows] of itemRows) (planned.positions ??= new Map()).set(child, rows.length);
    if (row.photos && photos) this.#planPhotos(planned, row, input, verdict);
    // After a plain insert, the values of an earlier upsert are just what the other order would have left.
    const { manifest } = this.input;
    const needsDate =
      manifest.options.mode === 'upsert' && mapped.match.length > 0 && !productGuidOf(this.#model);
    if (needsDate) planned.stamps = Stamps.ofNewProduct(this.#rank);
    return [planned, itemRows];
  }

  #change(
    row: Row,
    input: Input,
    stored: StoredProduct,
    matched: Matched,
    verdict: RowVerdict,
    photoList: PhotoList | undefined,
  ): [PlannedProduct, ItemRows] {
    const planned = this.#asStored(stored, false);
    const foundBy = matched.found?.by;
    verdict.stamps = planned.stamps;
    const twin = this.#matchedBy.get(stored.id);
    const earlierRow = twin?.row ?? planned.stamps?.rowOf(this.input.manifest.uploadId);
    if (earlierRow !== undefined) {
      const message = `This row and ${describeRow(earlierRow, twin?.line)} are both product ${stored.id}. The first counts.`;
      verdict.reject({ field: foundBy?.fields[0]?.label ?? null, code: 'duplicate', message });
    }

    const work = workOf(verdict, planned.edits);
    if (photoList?.isAsStored) {
      // Its rows stay also where others wrote them in a way that we would not, as with no primary photo.
      verdict.takes('photos', { differs: false, hasValue: true });
    } else if (row.photos) {
      const changesFirst = !this.#photos.holdsFirst(stored.row, row.photos);
      const differs = changesFirst || this.#photos.listsDiffer(stored.row, row.photos);
      const isTaken = verdict.takes('photos', { differs, hasValue: stored.photos.length > 0 });
      work.changesPhoto = isTaken && changesFirst;
      if (isTaken || !differs) this.#planPhotos(planned, row, input, verdict);
    }
    const update = this.#changes.plan(stored.row, input, foundBy?.bindings ?? [], work);
    const itemRows = this.#lists.plan(planned, input, work);
    const taken = matched.taken.filter(({ match }) =>
      match.bindings.some(({ column }) => update.set.has(column)),
    );
    update.claims.push(...this.#matcher.claim({ taken }, stored.row.key, row, verdict));
    this.#changes.finish(update, work, !planned.edits.isEmpty);
    return [planned, itemRows];
  }

  #planPhotos(planned: PlannedProduct, { photos = [] }: Row, input: Input, verdict: RowVerdict): void {
    planned.photoRows = this.#photos.plan(planned.key, planned.stored, input, photos, verdict, planned.edits);
    planned.photoCount = photos.length;
  }

  #asStored(product: StoredProduct, isInserted: boolean): PlannedProduct {
    const stamps = this.input.facts.stampsOf(product, this.#rank);
    const { mapped, key, stored } = ownerOf(product.row);
    return { mapped, key, stored, product, stamps, edits: new Edits(), isInserted };
  }

  #addItems(row: Row, leader: number): RowOutcome {
    const planned = this.products.get(leader) ?? this.#productOfEarlierChunk(leader);
    if (!planned) {
      const wasSuperseded = this.input.earlierLeaders.get(leader)?.outcome === 'unchanged';
      if (this.#deletedLater.has(leader) || wasSuperseded) return deletedLater(row);
      const message = `This row adds to the product of row ${leader}, which was not stored. Correct that row, and send both.`;
      return rejected(row, [{ field: null, code: 'product_rejected', message }]);
    }
    const verdict = new RowVerdict(row.version !== undefined);
    const { edits, itemRows } = this.#further.plan(
      row,
      planned,
      this.input.earlierLeaders.get(leader),
      verdict,
    );
    if (!verdict.settle()) return rejected(row, verdict.errors);
    planned.edits.add(edits);
    this.products.set(leader, planned);
    const outcome = this.outcomes.of(row, planned, itemRows, !edits.isEmpty, verdict.warnings);
    return this.#withEffect(outcome, planned, edits);
  }

  #productOfEarlierChunk(leader: number): PlannedProduct | undefined {
    const { earlierLeaders, facts, manifest } = this.input;
    const result = earlierLeaders.get(leader);
    const isInserted = result?.outcome === 'inserted';
    const mapped = this.#model.product;
    // In a dry run the product was never written, and neither will this be.
    if (isInserted && manifest.options.dryRun)
      return { mapped, key: new NewRow(mapped, leader), edits: new Edits(), isInserted };
    const stored = result?.productId === undefined ? undefined : facts.productWith(result.productId);
    return stored && this.#asStored(stored, isInserted);
  }

  /** A fetched one is not the row's fault, and gives a warning. */
  #damagedPhotos({ photos }: Row): Remark[] {
    const damaged = photos?.filter(({ hash, url }) => !url && this.input.images.damaged.has(hash)) ?? [];
    const { code, message } = damagedImage;
    return damaged.map(({ fileName }) => ({
      field: 'photos',
      code,
      message: `photos ${quote(fileName)} ${message}.`,
    }));
  }
}

function notePhotos(outcome: RowOutcome, { photos = [], warnings }: PhotoList): void {
  if (warnings.length > 0) outcome.warnings = [...(outcome.warnings ?? []), ...warnings];
  if (outcome.outcome === 'inserted') outcome.settledPhotos = photos;
}

function deletedLater({ row }: Row): RowOutcome {
  const message = 'Not applied, because an import accepted later has deleted the product.';
  return { row, outcome: 'unchanged', warnings: [{ field: null, code: 'superseded', message }] };
}

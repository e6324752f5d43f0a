import { notFetched } from '../../../files/images/fetch/fetch-failure.js';
import { isUrl } from '../../../files/images/photo-names.js';
import { maxPhotosPerProduct } from '../../../mapping/known-fields.js';
import type { PhotoRules } from '../../../mapping/model.js';
import { hasImage, tooManyPhotos } from '../../../mapping/row.js';
import type { PhotoReference, Remark, Row } from '../../../mapping/row.js';
import { quote, quoteAll } from '../../../problem.js';
import { nameById } from '../../../products/stored-photos.js';
import type { StoredPhoto } from '../../../products/stored-photos.js';
import type { StoredProduct } from '../../../products/stored-product.js';
import { fold } from '../../../values/fold.js';
import type { RowVerdict } from '../row-verdict.js';
import { KeptPhoto } from './kept-photo.js';
import type { PlannedPhoto } from './kept-photo.js';
import type { PhotoCells } from './photo-cells.js';
import { photosLinked, photosNamed } from './stored-names.js';

export interface ListContext {
  rules: PhotoRules;
  cells: PhotoCells;
  /** The hashes of images that cannot be decoded. */
  damaged: ReadonlySet<string>;
  /** Missing for a new product. */
  product: StoredProduct | undefined;
  verdict: RowVerdict;
}

/** Settles which photos a product is to have, where its row names some that the upload does not hold. */
export class PhotoList {
  readonly warnings: Remark[] = [];
  /** Undefined when the stored ones are to be left alone. */
  readonly photos: PlannedPhoto[] | undefined;
  #sent: PhotoReference[];
  #stored: StoredPhoto[];
  #found: PlannedPhoto[] = [];
  #hasGaps = false;

  constructor(
    { photos = [], warnings }: Row,
    private readonly context: ListContext,
  ) {
    this.#sent = photos;
    this.#stored = context.product?.photos ?? [];
    for (const photo of photos) this.#take(photo);
    // Its export has more links than are read, and must not cost it the rest.
    const wasCut = warnings?.some(({ code }) => code === tooManyPhotos.code);
    if (wasCut && this.#stored.length > maxPhotosPerProduct) this.#hasGaps = true;
    this.photos = this.#hasGaps ? this.#storedAndNew() : this.#found;
    // Others may have given the product more than an upload can.
    if ((this.photos?.length ?? 0) > Math.max(maxPhotosPerProduct, this.#stored.length))
      context.verdict.reject(tooManyPhotos);
  }

  /** It names just the stored photos, in their order. */
  get isAsStored(): boolean {
    const { photos } = this;
    return photos?.length === this.#stored.length && photos.every(({ kept }, at) => kept?.place === at);
  }

  #take(photo: PhotoReference): void {
    const { sought, link, url } = photo;
    if (url !== undefined) return this.#takeFetched(photo, url);
    if (sought) return this.#takeNamed(photo, sought);
    const linked = link === undefined ? undefined : photosLinked(link, this.#stored)[0];
    this.#add(linked ? this.#keep(linked) : photo);
  }

  #takeFetched({ hash, size, fileName, fault }: PhotoReference, url: string): void {
    const reason = this.context.damaged.has(hash) ? 'it is damaged or cut short' : fault;
    if (reason === undefined) return this.#add({ hash, size, fileName });
    this.#hasGaps = true;
    this.warnings.push(notFetched(url, reason));
  }

  #takeNamed(photo: PhotoReference, { name, isRequired }: NonNullable<PhotoReference['sought']>): void {
    const namesakes = photosNamed(name, this.#stored, this.context.rules.maxNameLength);
    if (namesakes.length === 0) return this.#miss(name, isRequired);

    const mentions = this.#sent.filter(({ sought }) => sought && fold(sought.name) === fold(name));
    if (mentions.length < namesakes.length) {
      const message = `The product has ${namesakes.length} photos named ${quote(photo.fileName)}. Send the image, or write one of ${quoteAll(namesakes.map(nameById))}.`;
      return this.context.verdict.reject({ field: 'photos', code: 'ambiguous', message });
    }
    const next = namesakes.map((each) => this.#keep(each)).find((each) => !this.#isListed(each));
    if (next) this.#add(next);
  }

  #miss(name: string, isRequired: boolean | undefined): void {
    this.#hasGaps = true;
    const remark = {
      field: 'photos',
      code: 'photo_not_found',
      message: `photos ${quote(name)} matches no image in this upload, and no photo of the product. Add the image, or correct the name.`,
    };
    if (isRequired) this.context.verdict.reject(remark);
    // The upload has warned of a URL already.
    else if (!isUrl(name)) this.warnings.push(remark);
  }

  #keep(photo: StoredPhoto): PlannedPhoto {
    const { product } = this.context;
    const kept = product && new KeptPhoto(product.row, this.#stored.indexOf(photo));
    return { hash: '', fileName: photo.fileName ?? '', size: 0, kept };
  }

  #add(photo: PlannedPhoto): void {
    if (!this.#isListed(photo)) this.#found.push(photo);
  }

  /** An image may be a stored photo under another name, and a table of links takes each only once. */
  #isListed(photo: PlannedPhoto): boolean {
    return this.#found.some((other) => {
      if (!photo.kept && !other.kept) return photo.hash === other.hash;
      return this.#placeOf(photo) === this.#placeOf(other);
    });
  }

  /** Among the stored photos, or -1. */
  #placeOf(photo: PlannedPhoto): number {
    return photo.kept?.place ?? this.#stored.findIndex(({ row }) => this.context.cells.isHeldBy(row, photo));
  }

  /** The missing photo could be any of the stored ones, so they all stay. New ones follow, as far as there is room. */
  #storedAndNew(): PlannedPhoto[] | undefined {
    const photos = this.#stored.map((photo) => this.#keep(photo));
    const room = this.context.rules.list ? maxPhotosPerProduct : 1;
    for (const photo of this.#found.filter((each) => this.#placeOf(each) < 0)) {
      const replaced = this.#earlierVersionOf(photo);
      if (replaced) photos[this.#stored.indexOf(replaced)] = photo;
      else if (photos.length < room) photos.push(photo);
    }
    return photos.every(({ kept }) => kept) ? undefined : photos;
  }

  /** Only where the name leaves no doubt, on either side. */
  #earlierVersionOf(photo: PlannedPhoto): StoredPhoto | undefined {
    const isNamesake = ({ fileName }: { fileName: string | null }): boolean =>
      fold(fileName ?? '') === fold(photo.fileName);
    const [stored, another] = this.#stored.filter(isNamesake);
    return hasImage(photo) && !another && this.#sent.filter(isNamesake).length === 1 ? stored : undefined;
  }
}

import { isSet } from '../mapping/field.js';
import type { PhotoPart } from '../mapping/file-schema.js';
import { hasOneRow } from '../mapping/model.js';
import type { Column, PhotoRules } from '../mapping/model.js';
import type { Id } from '../values/value-type.js';
import type { StoredRow } from './stored-rows.js';

export interface StoredPhoto {
  photoId: Id;
  fileName: string | null;
  primary: boolean;
  /** The URL that a column holds. */
  link: string | null;
  /** It, or a row that it leads to, holds the photo's parts. */
  row: StoredRow;
}

export interface StoredPart {
  part: PhotoPart;
  row: StoredRow;
  column: Column;
}

/** The columns that hold one photo: in the row, in its lookups and in its one-row children. */
export function partsOf(row: StoredRow): StoredPart[] {
  const { bindings, children } = row.mapped;
  const further = [
    ...bindings.map(({ lookup }) => lookup && row.lookups.get(lookup)),
    ...children.filter(hasOneRow).map((child) => row.rowsOf(child)[0]),
  ];
  return [
    ...bindings.flatMap(({ photo, column }) => (photo ? { part: photo, row, column } : [])),
    ...further
      .filter(isSet)
      .filter(({ mapped }) => mapped.holdsPhoto)
      .flatMap(partsOf),
  ];
}

/** Of those that are filled, the one that comes first in `wanted`. */
export function findPart(row: StoredRow, ...wanted: PhotoPart[]): StoredPart | undefined {
  const filled = partsOf(row).filter((each) => each.row.textOf(each.column));
  return wanted.flatMap((part) => filled.filter((each) => each.part === part))[0];
}

function textOfPart(row: StoredRow, ...wanted: PhotoPart[]): string | null {
  const found = findPart(row, ...wanted);
  return found ? String(found.row.valueAt(found.column)) : null;
}

/** A photo whose row has no key of its own is known by its product, and by its place in the list. */
export function photoIdSuffix({ list }: PhotoRules, index: number): string {
  return list ? `~${index + 1}` : '';
}

export function photosOf(rules: PhotoRules | undefined, product: StoredRow): StoredPhoto[] {
  if (!rules) return [];
  const { list, keyedBy } = rules;
  if (!list && !findPart(product, 'bytes', 'thumbnail', 'url', 'hashName', 'fileName')) return [];
  return (list ? product.rowsOf(list) : [product]).map((row, index) => {
    const keyed = [row, ...row.lookups.values()].find(({ mapped }) => mapped === keyedBy);
    const suffix = photoIdSuffix(rules, index);
    const flag = row.mapped.bindings.find(({ make }) => make === 'isFirst');
    return {
      photoId: keyed?.key ?? (suffix ? `${product.key}${suffix}` : product.key),
      fileName: textOfPart(row, 'fileName'),
      primary: flag ? Boolean(row.valueAt(flag.column)) : index === 0,
      link: textOfPart(row, 'url'),
      row,
    };
  });
}

/** What a file calls a photo that has no name, or none that tells it apart. */
export function nameById({ photoId }: { photoId: Id }): string {
  return `photo-${photoId}`;
}

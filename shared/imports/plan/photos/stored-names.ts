import { baseName, pathsOf, shortenedName } from '../../../files/images/photo-names.js';
import { nameById } from '../../../products/stored-photos.js';
import type { StoredPhoto } from '../../../products/stored-photos.js';
import { fold } from '../../../values/fold.js';

/** The product's photos that a row's name may mean. Only the closest way of matching counts. */
export function photosNamed(name: string, stored: StoredPhoto[], maxNameLength: number): StoredPhoto[] {
  // As an import would have stored an image of that name.
  const fileNames = pathsOf(name).map((path) => shortenedName(baseName(path), maxNameLength));
  const ways: ((photo: StoredPhoto) => boolean)[] = [
    ({ link }) => link === name,
    ({ fileName }) => fileName?.trim() === name,
    (photo) => nameById(photo) === name,
    ({ fileName }) => fileNames.some((each) => fold(each) === fold(fileName?.trim() ?? '')),
  ];
  return ways.map((fits) => stored.filter(fits)).find(({ length }) => length > 0) ?? [];
}

/** A link is stored as it is, so in another folder it is another photo. */
export function photosLinked(link: string, stored: StoredPhoto[]): StoredPhoto[] {
  const linked = stored.filter((photo) => photo.link === link);
  return linked.length > 0
    ? linked
    : stored.filter((photo) => photo.fileName === link || nameById(photo) === link);
}

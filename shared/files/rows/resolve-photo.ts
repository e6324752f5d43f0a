import { photoHashOf } from '../../mapping/row.js';
import type { PhotoReference } from '../../mapping/row.js';
import { quote } from '../../problem.js';
import { Fault } from '../../values/faults.js';
import { textFault } from '../cells/text-reader.js';
import { notFetched } from '../images/fetch/fetch-failure.js';
import { notListed, parseUrl } from '../images/fetch/photo-hosts.js';
import type { ImageLibrary } from '../images/image-library.js';
import { baseName, isUrl, pathsOf, shortenedName, withoutQuery } from '../images/photo-names.js';
import type { ImageFile } from '../upload.js';
import type { RowBuilder } from './row-builder.js';

/** One photo as a row gives it. */
export interface Entry {
  name: string;
  base64?: string;
  file?: ImageFile;
}

type Resolved = PhotoReference | Fault | undefined;

/** Undefined for a photo that is left out, with a warning. */
export async function resolvePhoto(
  { name, base64, file }: Entry,
  library: ImageLibrary,
  builder: RowBuilder,
): Promise<Resolved> {
  const fault = textFault(name);
  if (fault) return fault;
  if (file) return named(await library.use([file]), name);
  if (base64 !== undefined) {
    const encoded = base64.replace(/^data:[^,]*,/, '');
    // Node's decoder skips what is not base64, which would hide the real fault.
    if (/[^\w+/=\s-]/.test(encoded)) return new Fault('invalid', 'has data that is not base64');
    return named(await library.add(Buffer.from(encoded, 'base64')), withoutQuery(name));
  }
  const match = await library.index.find(name);
  if (!match) return notUploaded(name, library, builder);
  const rival = library.index.rivalOf(match);
  if (rival !== undefined) warnOfSharing(match.path, rival, builder);
  return named(await library.use(match.files), match.path);
}

function warnOfSharing(path: string, rival: string, builder: RowBuilder): void {
  builder.warn(
    { field: 'photos', code: 'same_image', message: `${quote(path)} got the same image as ${quote(rival)}.` },
    'Some names in different folders got the same image. If they mean different ones, upload those in their folders.',
  );
}

function named(image: Pick<PhotoReference, 'hash' | 'size'> | Fault, path: string): PhotoReference | Fault {
  return image instanceof Fault ? image : { ...image, fileName: baseName(path) };
}

function withNoImage(name: string, path = withoutQuery(name)): PhotoReference {
  return { hash: photoHashOf(name), size: 0, fileName: baseName(path) };
}

function notUploaded(name: string, library: ImageLibrary, builder: RowBuilder): Resolved {
  const { reading } = builder;
  const { model, options } = reading;
  const isRequired = !isUrl(name) && library.files.length > 0;
  // A table may hold paths within its own site, which an upload with no images can only mean.
  if (!isRequired && model.photos?.parts.has('url')) return { ...withNoImage(name), link: name };
  const toFetch = isUrl(name) && atUrl(name, builder);
  if (toFetch) return toFetch;

  if (options.mode === 'upsert' && model.product.match.length > 0)
    return { ...withNoImage(name), sought: isRequired ? { name, isRequired } : { name } };
  if (isRequired) return notFound(name, library);
  if (!isUrl(name)) reading.warn('Rows name photos, but the upload has no images. The names were ignored.');
  return undefined;
}

function atUrl(name: string, builder: RowBuilder): PhotoReference | undefined {
  const { reading } = builder;
  if (reading.photoHosts.isEmpty) {
    reading.warn(
      'Photos given as URLs were left out: the service fetches nothing while its setting PHOTO_HOSTS is empty. ' +
        'Upload the images themselves, or have their host listed.',
    );
    return undefined;
  }
  const url = parseUrl(name);
  if (url && reading.photoHosts.allows(url)) return { ...withNoImage(name, pathsOf(name).at(-1)), url: name };
  builder.warn(
    notFetched(name, url ? notListed(url) : 'it is not a valid URL'),
    'Some photos given as URLs were left out, since the setting PHOTO_HOSTS does not list their host. Their rows say which.',
  );
  return undefined;
}

function notFound(name: string, library: ImageLibrary): Fault {
  const namesake = library.index.namesakeOf(name);
  const hint = namesake === undefined ? '' : `: ${quote(namesake)} is in another folder`;
  return new Fault(
    'photo_not_found',
    `matches no image in this upload${hint}. Add the image, or correct the name`,
  );
}

/** A camera's or a shop's long name is no reason to refuse a product. */
export function withStoredName(photo: PhotoReference, builder: RowBuilder): PhotoReference {
  const maxLength = builder.reading.model.photos?.maxNameLength ?? Infinity;
  const fileName = shortenedName(photo.fileName, maxLength);
  if (fileName === photo.fileName) return photo;
  builder.warn(
    {
      field: 'photos',
      code: 'renamed',
      message: `The photo ${quote(photo.fileName)} is stored as ${quote(fileName)}.`,
    },
    `Some photos have names of more than ${maxLength} characters, and are stored under shorter ones.`,
  );
  return { ...photo, fileName };
}

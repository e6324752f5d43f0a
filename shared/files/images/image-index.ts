import { once } from '../../once.js';
import { fold } from '../../values/fold.js';
import { isImageName } from '../formats/zip.js';
import { isRecord } from '../source.js';
import type { Cell, Source } from '../source.js';
import type { ImageFile } from '../upload.js';
import { baseName, foldersOf, isAbsolute, pathsOf, splitPhotoNames } from './photo-names.js';

/** An image under one reading of its name. */
interface Listing {
  file: ImageFile;
  name: string;
  folders: string[];
}

export interface Match {
  files: ImageFile[];
  /** The name as it matched: a URL has lost its query, and perhaps its escapes. */
  path: string;
}

export interface ImagesInUpload {
  images: ImageFile[];
  source: Pick<Source, 'rows'>;
  /** In a zip, the path of the file of products. */
  listPath?: string;
}

function sharedStart(a: string[], b: string[]): string[] {
  const firstOther = a.findIndex((folder, at) => folder !== b[at]);
  return firstOther < 0 ? a : a.slice(0, firstOther);
}

/** How many of the innermost folders are the same. */
function agreement(a: string[], b: string[]): number {
  return sharedStart(a.toReversed(), b.toReversed()).length;
}

/** Either may leave out outer folders. Those that both name must be the same. */
function foldersFit(a: string[], b: string[]): boolean {
  return agreement(a, b) === Math.min(a.length, b.length);
}

function pathsIn(cell: Cell): string[] {
  if (Array.isArray(cell)) return cell.flatMap(pathsIn);
  if (isRecord(cell)) return pathsIn(cell.fileName);
  return typeof cell === 'string' && /[\\/]/.test(cell) ? splitPhotoNames(cell).flatMap(pathsOf) : [];
}

/** Finds the uploaded images that a row's name may mean. */
export class ImageIndex {
  #byBaseName = new Map<string, Listing[]>();
  /** The folders that hold every image. */
  #wrapping: string[];
  /** How many of those also hold the file of products. */
  #depthOfList: number;
  /** For each image, the first name with a folder that found it. */
  #firstPaths = new Map<ImageFile, string>();
  #unnamedDepth = once(() => this.#surveyFolders());

  constructor(private readonly upload: ImagesInUpload) {
    const { images, listPath = '' } = upload;
    for (const file of images)
      for (const name of [file.name, ...(file.otherNames ?? [])]) this.#add(file, name);
    const places = images.filter(({ name }) => isImageName(name)).map(({ name }) => foldersOf(name));
    this.#wrapping = places.reduce(sharedStart, places[0] ?? []);
    this.#depthOfList = sharedStart(this.#wrapping, foldersOf(listPath)).length;
  }

  async find(name: string): Promise<Match | undefined> {
    for (const path of pathsOf(name)) {
      const listings = await this.#inFittingFolder(path);
      if (listings.length > 0) return { files: closest(listings, path), path };
    }
    return undefined;
  }

  /** An earlier name that found the same image under another folder. The two may well mean different images. */
  rivalOf({ files: [file], path }: Match): string | undefined {
    const folders = foldersOf(path);
    if (!file || folders.length === 0) return undefined;
    const first = this.#firstPaths.get(file) ?? path;
    this.#firstPaths.set(file, first);
    return foldersFit(foldersOf(first), folders) ? undefined : first;
  }

  /** In whatever folder. */
  namesakeOf(name: string): string | undefined {
    return pathsOf(name).flatMap((path) => this.#namesakes(path))[0]?.name;
  }

  #add(file: ImageFile, name: string): void {
    const namesakes = this.#namesakes(name);
    namesakes.push({ file, name, folders: foldersOf(name) });
    this.#byBaseName.set(fold(baseName(name)), namesakes);
  }

  #namesakes(path: string): Listing[] {
    return this.#byBaseName.get(fold(baseName(path))) ?? [];
  }

  /** A folder that merely wraps the upload is not held against a name, unless the rows themselves use it. */
  async #inFittingFolder(path: string): Promise<Listing[]> {
    const [namesakes, wanted] = [this.#namesakes(path), foldersOf(path)];
    const fittingBelow = (depth: number): Listing[] =>
      namesakes.filter(({ folders }) => foldersFit(folders.slice(depth), wanted));
    const fitting = fittingBelow(0);
    if (fitting.length > 0) return fitting;

    const depth = isAbsolute(path) ? this.#wrapping.length : this.#depthOfList;
    if (fittingBelow(depth).length === 0) return [];
    return fittingBelow(Math.min(depth, await this.#unnamedDepth()));
  }

  /** How many of the wrapping folders no row names. It takes the whole file, since that row may be the last. */
  async #surveyFolders(): Promise<number> {
    let depth = this.#wrapping.length;
    for await (const rows of this.upload.source.rows()) {
      for (const path of rows.flatMap(({ cells }) => pathsIn(cells))) {
        for (const { folders } of this.#namesakes(path))
          depth = Math.min(depth, folders.length - agreement(folders, foldersOf(path)));
      }
    }
    return depth;
  }
}

/** Letter case, and folders that only one side names, count where they tell namesakes apart. */
function closest(listings: Listing[], path: string): ImageFile[] {
  const wanted = foldersOf(path);
  const most = listings.reduce((best, { folders }) => Math.max(best, agreement(folders, wanted)), 0);
  const narrowings: ((listing: Listing) => boolean)[] = [
    ({ file, name }) => name === file.name,
    ({ folders }) => agreement(folders, wanted) === most,
    ({ folders }) => folders.join('/') === wanted.join('/'),
    ({ name }) => baseName(name).normalize() === baseName(path).normalize(),
  ];
  const left = narrowings.reduce((rest, fits) => (rest.some(fits) ? rest.filter(fits) : rest), listings);
  return [...new Set(left.map(({ file }) => file))];
}

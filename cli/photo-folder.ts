import { readFile, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { isImageName } from '../shared/files/formats/zip.js';
import type { ImageFile } from '../shared/files/upload.js';
import { CommandError, exitCodes } from './exit.js';

export interface LocalImage extends ImageFile {
  path: string;
}

/** The images in a folder and the folders below it, in a fixed order. */
export async function listImages(folder: string): Promise<LocalImage[]> {
  const names = (await readdir(folder, { recursive: true })).map((name) => name.replaceAll('\\', '/')).sort();
  const images: LocalImage[] = [];
  for (const name of names.filter((each) => isImageName(each) && !/(^|\/)(\.|__MACOSX)/.test(each))) {
    const path = join(folder, name);
    const stats = await stat(path);
    if (stats.isFile()) images.push({ name, path, size: stats.size, read: () => readFile(path) });
  }
  if (images.length === 0) throw new CommandError(exitCodes.refused, `The folder ${folder} holds no images.`);
  return images;
}

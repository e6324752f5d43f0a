import { createHash } from 'node:crypto';
import type { ImageFile } from '../../upload.js';
import type { ZipEntry } from '../zip.js';
import type { Picture } from './sheet.js';

/** Office also keeps drawings and clip art, which are no reason to reject a product. */
const notAPhoto = /\.(emf|emz|wmf|wmz|svg|bmp|dib|pict?|pct|eps|pdf|wdp)$/i;

/** Names a workbook's images by their content, since a spreadsheet numbers them anew at every save. */
export class PictureFiles {
  #files = new Map<ZipEntry, ImageFile>();

  /** From left to right, and without those that cannot be photos. */
  async of(pictures: Picture[]): Promise<ImageFile[]> {
    const files: ImageFile[] = [];
    for (const { image } of pictures.toSorted((a, b) => a.column - b.column)) {
      if (!image || notAPhoto.test(image.name)) continue;
      const file = this.#files.get(image) ?? { ...image, name: await nameOf(image) };
      this.#files.set(image, file);
      files.push(file);
    }
    return files;
  }
}

async function nameOf(image: ZipEntry): Promise<string> {
  const digest = createHash('sha256');
  for await (const block of image.blocks()) digest.update(block);
  const extension = /\.\w{1,4}$/.exec(image.name.toLowerCase())?.[0] ?? '';
  return `picture-${digest.digest('hex').slice(0, 12)}${extension.replace('jpeg', 'jpg')}`;
}

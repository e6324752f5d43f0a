import { quoteAll } from '../../problem.js';
import { photoHashLength, photoHashOf } from '../../mapping/row.js';
import type { PhotoReference } from '../../mapping/row.js';
import type { ImageFile } from '../upload.js';
import { Fault } from '../../values/faults.js';
import { ImageIndex } from './image-index.js';
import type { ImagesInUpload } from './image-index.js';
import { imageFault, sizeFault } from './inspect-image.js';

/** Takes a checked image. Each content is given to it once. */
export type ImageSink = (hash: string, bytes: Buffer) => Promise<void>;

type Checked = Pick<PhotoReference, 'hash' | 'size'> | Fault;

/** The images of one upload. Each is checked and stored when a row first names it. */
export class ImageLibrary {
  readonly files: ImageFile[];
  readonly index: ImageIndex;
  #checked = new Map<ImageFile, Checked>();
  #stored = new Set<string>();

  constructor(
    upload: ImagesInUpload,
    private readonly sink: ImageSink,
  ) {
    this.files = upload.images;
    this.index = new ImageIndex(upload);
  }

  get unused(): ImageFile[] {
    return this.files.filter((file) => !this.#checked.has(file));
  }

  get storedCount(): number {
    return this.#stored.size;
  }

  /** Several candidates will do if they are all the same image. */
  async use(candidates: ImageFile[]): Promise<Checked> {
    const results: Checked[] = [];
    for (const file of candidates) {
      const checked =
        this.#checked.get(file) ?? sizeFault(file.size) ?? (await this.add(await file.read(), file.hash));
      this.#checked.set(file, checked);
      results.push(checked);
    }
    const different = new Set(results.map((result) => (result instanceof Fault ? result.code : result.hash)));
    if (results[0] && different.size === 1) return results[0];
    const names = quoteAll(candidates.map((file) => file.name));
    return new Fault('ambiguous', `matches the different images ${names}. Add the folder, or rename them`);
  }

  async add(bytes: Buffer, sha256?: string): Promise<Checked> {
    const hash = sha256?.slice(0, photoHashLength) ?? photoHashOf(bytes);
    if (!this.#stored.has(hash)) {
      const fault = sizeFault(bytes.length) ?? (await imageFault(bytes));
      if (fault) return fault;
      this.#stored.add(hash);
      await this.sink(hash, bytes);
    }
    return { hash, size: bytes.length };
  }
}

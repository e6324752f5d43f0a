import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { quoteAll } from '../../problem.js';
import { fold } from '../../values/fold.js';
import { photoHashLength } from '../../mapping/row.js';
import type { PhotoReference } from '../../mapping/row.js';
import type { ImageFile } from '../upload.js';
import { Fault } from '../../values/faults.js';
import { imageFault, sizeFault } from './inspect-image.js';

/** Takes a checked image. Each content is given to it once. */
export type ImageSink = (hash: string, bytes: Buffer) => Promise<void>;

type Checked = Pick<PhotoReference, 'hash' | 'size'> | Fault;

function pathKey(name: string): string {
  return fold(name.trim().replaceAll('\\', '/')).replace(/^(\.?\/)+/, '');
}

export function baseName(name: string): string {
  return posix.basename(name.trim().replaceAll('\\', '/'));
}

/** The images of one upload. Each is checked and stored when a row first names it. */
export class ImageLibrary {
  #byBaseName = new Map<string, ImageFile[]>();
  #checked = new Map<ImageFile, Checked>();
  #stored = new Set<string>();

  constructor(
    readonly files: ImageFile[],
    private readonly sink: ImageSink,
  ) {
    for (const file of files) {
      const key = fold(baseName(file.name));
      const namesakes = this.#byBaseName.get(key) ?? [];
      namesakes.push(file);
      this.#byBaseName.set(key, namesakes);
    }
  }

  get unused(): ImageFile[] {
    return this.files.filter((file) => !this.#checked.has(file));
  }

  get storedCount(): number {
    return this.#stored.size;
  }

  /** The files that a name may mean. Folders and letter case count only where they tell namesakes apart. */
  find(name: string): ImageFile[] {
    let candidates = this.#byBaseName.get(fold(baseName(name))) ?? [];
    const wanted = `/${pathKey(name)}`;
    const narrowings = [
      (file: ImageFile) =>
        `/${pathKey(file.name)}`.endsWith(wanted) || wanted.endsWith(`/${pathKey(file.name)}`),
      (file: ImageFile) => `/${pathKey(file.name)}` === wanted,
      (file: ImageFile) => baseName(file.name) === baseName(name),
    ];
    for (const fits of narrowings) {
      if (candidates.length > 1 && candidates.some(fits)) candidates = candidates.filter(fits);
    }
    return candidates;
  }

  /** Several candidates will do if they are all the same image. */
  async use(candidates: ImageFile[]): Promise<Checked> {
    const results: Checked[] = [];
    for (const file of candidates) {
      const checked = this.#checked.get(file) ?? sizeFault(file.size) ?? (await this.add(await file.read()));
      this.#checked.set(file, checked);
      results.push(checked);
    }
    const different = new Set(results.map((result) => (result instanceof Fault ? result.code : result.hash)));
    if (results[0] && different.size === 1) return results[0];
    const names = quoteAll(candidates.map((file) => file.name));
    return new Fault('ambiguous', `matches the different images ${names}. Add the folder, or rename them`);
  }

  async add(bytes: Buffer): Promise<Checked> {
    const hash = createHash('sha256').update(bytes).digest('hex').slice(0, photoHashLength);
    if (!this.#stored.has(hash)) {
      const fault = sizeFault(bytes.length) ?? (await imageFault(bytes));
      if (fault) return fault;
      this.#stored.add(hash);
      await this.sink(hash, bytes);
    }
    return { hash, size: bytes.length };
  }
}

import type { Content, Scratch } from '../scratch.js';
import { NumberTable } from './number-table.js';

/** JSON values in the upload's temporary file, by their number from 1. All are written before any is read. */
export class Notes {
  #ends = new NumberTable();
  #count = 0;
  #unsaved: Buffer[] = [];
  #content?: Content;

  add(note: unknown): number {
    const bytes = Buffer.from(JSON.stringify(note));
    this.#unsaved.push(bytes);
    this.#ends.set(this.#count + 1, this.#ends.get(this.#count) + bytes.length);
    return ++this.#count;
  }

  /** Gives each batch to `take`, and saves the notes that it adds. */
  async writeFrom<Batch>(
    batches: AsyncIterable<Batch> | Iterable<Batch>,
    take: (batch: Batch) => void,
    scratch: Scratch,
  ): Promise<void> {
    const unsaved = this.#unsaved;
    async function* blocks(): AsyncGenerator<Buffer> {
      for await (const batch of batches) {
        take(batch);
        yield Buffer.concat(unsaved.splice(0));
      }
    }
    this.#content = await scratch.keep(blocks());
  }

  read(note: number): unknown {
    return JSON.parse(this.#content?.read(this.#ends.get(note - 1), this.#ends.get(note)).toString() ?? '');
  }
}

import { megabyte } from '../../files/limits.js';
import type { ReadRow } from '../../files/product-reader.js';
import type { Values } from '../../mapping/field.js';
import type { Row } from '../../mapping/row.js';
import { blobNames } from '../stored/blob-names.js';
import { chunkText, compress } from '../stored/chunk.js';
import type { ChunkEntry, Manifest } from '../stored/manifest.js';
import type { Staging } from './staging.js';

/** SQL Server trades 5,000 row locks of one statement for a lock on the whole table. */
const maxRowsPerTable = 4000;
const maxImageBytes = 16 * megabyte;
/** Their sizes are not known yet. This many stand in for the limit on bytes. */
const maxUrls = 16;
const maxCellCharacters = 4 * megabyte;
const maxInlineLength = 32 * 1024;

/** Of all lists together, which is more than any one table gets. */
function itemCount(values: Values): number {
  let count = 0;
  for (const name in values) {
    const items = values[name];
    if (Array.isArray(items)) for (const item of items) count += 1 + itemCount(item);
  }
  return count;
}

class OpenChunk {
  rows: Row[] = [];
  cells: string[][] = [];
  images = new Set<string>();
  imageBytes = 0;
  urls = 0;
  cellCharacters = 0;
  links = 0;
  items = 0;

  /** Where images are not shared, each use of one is sent to the database. */
  constructor(private readonly sharesImages: boolean) {}

  add({ row, cells }: ReadRow): void {
    this.cells.push(cells);
    for (const cell of cells) this.cellCharacters += cell.length + 3;
    if (row.errors) {
      this.rows.push({ row: row.row, line: row.line, ref: row.ref, values: {}, errors: row.errors });
      return;
    }
    this.rows.push(row);
    this.imageBytes += this.newImageBytes(row);
    this.urls += this.newUrls(row);
    for (const { hash } of row.photos ?? []) this.images.add(hash);
    this.links += row.photos?.length ?? 0;
    this.items += itemCount(row.values);
  }

  newImageBytes({ photos = [] }: Row): number {
    return photos.reduce(
      (sum, { hash, size }) => (this.sharesImages && this.images.has(hash) ? sum : sum + size),
      0,
    );
  }

  newUrls({ photos }: Row): number {
    return (
      photos?.filter(({ hash, url }) => url && !(this.sharesImages && this.images.has(hash))).length ?? 0
    );
  }

  holdsLeaderOf({ follows }: Row): boolean {
    return follows !== undefined && follows >= (this.rows[0]?.row ?? Infinity);
  }
}

/** Cuts rows into chunks, each of which one short transaction can write. */
export class Chunker {
  /** Some row adds items to a product of an earlier chunk, so the chunks must run in order. */
  hasDistantFollowers = false;
  #entries: ChunkEntry[] = [];
  #hasPhotosToFind?: true;
  #open: OpenChunk;

  constructor(
    private readonly staging: Staging,
    private readonly rowsPerChunk: number,
    private readonly sharesImages: boolean,
  ) {
    this.#open = new OpenChunk(sharesImages);
  }

  async add(batch: ReadRow[]): Promise<void> {
    for (const item of batch) {
      if (this.#isFullFor(item.row)) await this.#store(this.#close());
      if (item.row.follows && !this.#open.holdsLeaderOf(item.row)) this.hasDistantFollowers = true;
      if (!item.row.errors && item.row.photos?.some(({ sought, url }) => sought ?? url))
        this.#hasPhotosToFind = true;
      this.#open.add(item);
    }
  }

  async finish(): Promise<Pick<Manifest, 'chunks' | 'inlineChunk' | 'hasPhotosToFind'>> {
    const text = this.#close();
    const contents = { chunks: this.#entries, hasPhotosToFind: this.#hasPhotosToFind };
    if (this.#entries.length === 1 && text.length <= maxInlineLength)
      return { ...contents, inlineChunk: text };
    await this.#store(text);
    return contents;
  }

  #isFullFor(row: Row): boolean {
    const chunk = this.#open;
    const last = chunk.rows.at(-1);
    if (!last) return false;
    // The further rows right below a product stay in its transaction, as far as the lock limit allows.
    if (chunk.holdsLeaderOf(row) && (last.errors || row.follows === (last.follows ?? last.row))) {
      return chunk.items >= maxRowsPerTable + 500 || chunk.rows.length >= this.rowsPerChunk + 500;
    }
    return (
      chunk.rows.length >= this.rowsPerChunk ||
      chunk.cellCharacters >= maxCellCharacters ||
      chunk.links + (row.photos?.length ?? 0) > maxRowsPerTable ||
      chunk.items + itemCount(row.values) > maxRowsPerTable ||
      (chunk.urls > 0 && chunk.urls + chunk.newUrls(row) > Math.max(maxUrls, chunk.urls)) ||
      (chunk.imageBytes > 0 && chunk.imageBytes + chunk.newImageBytes(row) > maxImageBytes)
    );
  }

  #close(): string {
    const { rows, cells } = this.#open;
    this.#open = new OpenChunk(this.sharesImages);
    this.#entries.push({ rows: rows.length, rejected: rows.filter((row) => row.errors).length, attempt: 0 });
    return chunkText(rows, cells);
  }

  async #store(text: string): Promise<void> {
    const name = blobNames.chunk(this.staging.uploadId, this.#entries.length - 1);
    await this.staging.put(name, text.length * 2, () => compress(text));
  }
}

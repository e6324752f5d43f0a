import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { Problem, messageOf, quote, quoteAll } from '../../problem.js';
import { limits, megabyte, tooLarge } from '../limits.js';
import { blocksOf } from '../scratch.js';
import type { Content } from '../scratch.js';
import { unreadable, unsupported } from '../source.js';
import type { ImageFile } from '../upload.js';
import { namesOf } from './zip-names.js';

export interface ZipEntry extends ImageFile {
  blocks(): AsyncGenerator<Buffer>;
}

/** Folders, and what macOS, Windows and Office leave beside a user's files. */
const clutter = /\/$|(^|\/)(__MACOSX\/|\._|\.DS_Store$|~\$|Thumbs\.db$|desktop\.ini$)/i;

class ContentReader extends yauzl.RandomAccessReader {
  constructor(private readonly content: Content) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(blocksOf(this.content, start, end), { objectMode: false });
  }
}

/** Lists a zip without unpacking it. Nothing is ever written under an entry's name. */
export async function openZip(content: Content, encoding?: string): Promise<ZipEntry[]> {
  const entries: ZipEntry[] = [];
  let unpacked = 0;
  try {
    const zip = await yauzl.fromRandomAccessReaderPromise(new ContentReader(content), content.size, {
      autoClose: false,
      decodeStrings: false,
    });
    if (zip.entryCount > limits.files) throw tooLarge(`A zip may hold ${limits.files} files. Split it.`);
    for await (const entry of zip.eachEntry()) {
      // The declared size is safe to go by: yauzl stops an entry that unpacks to more.
      unpacked += entry.uncompressedSize;
      if (unpacked > limits.unpackedBytes) {
        throw tooLarge(`A zip or xlsx may unpack to ${limits.unpackedBytes / megabyte} MB. Split it.`);
      }
      if (entry.isEncrypted()) throw unreadable('The zip has a password. Send it without one.');
      const [name, ...otherNames] = namesOf(entry, encoding);
      if (!clutter.test(name)) entries.push({ ...toEntry(zip, entry, name), otherNames });
    }
  } catch (error) {
    throw asProblem(error, 'The zip or xlsx file');
  }
  return entries;
}

function toEntry(zip: yauzl.ZipFile, entry: yauzl.Entry, name: string): ZipEntry {
  async function* blocks(): AsyncGenerator<Buffer> {
    try {
      let checksum = 0;
      for await (const block of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        checksum = crc32(block, checksum);
        yield block;
      }
      if (checksum !== entry.crc32) throw new Error('wrong checksum');
    } catch (error) {
      throw asProblem(error, `${quote(name)} in the archive`);
    }
  }

  async function read(): Promise<Buffer> {
    const pieces: Buffer[] = [];
    for await (const block of blocks()) pieces.push(block);
    return Buffer.concat(pieces);
  }
  return { name, size: entry.uncompressedSize, blocks, read };
}

function asProblem(error: unknown, what: string): Problem {
  if (error instanceof Problem) return error;
  return unreadable(`${what} is damaged or cut short (${messageOf(error)}). Save it again.`);
}

export function isImageName(name: string): boolean {
  return /\.(jpe?g|png|gif|webp|avif|tiff?|hei[cf]|svg|bmp)$/i.test(name);
}

export function findProductFile(entries: ZipEntry[]): ZipEntry {
  if (
    entries.some(({ name }) => name === 'content.xml' || name.endsWith('.iwa') || name === 'xl/workbook.bin')
  ) {
    throw unsupported('This is an OpenDocument, Numbers or xlsb file.', 'Open it and save as xlsx.');
  }
  const tables = entries.filter(({ name }) => /\.(csv|tsv|json|ndjson|jsonl|xlsx?)$/i.test(name));
  const texts = entries.filter(({ name }) => /\.txt$/i.test(name));
  const isOfficeFile = entries.some(({ name }) => name === '[Content_Types].xml');
  const feeds = entries.filter(({ name }) => !isOfficeFile && /\.(xml|rss|atom)$/i.test(name));
  const listTexts = texts.filter(({ name }) => !/readme/i.test(name));
  const candidates = [tables, listTexts, feeds].find((group) => group.length > 0) ?? texts;
  const [only, another] = candidates;
  if (!only)
    throw unreadable('The zip holds no file of products. Add one CSV, TSV, JSON, NDJSON or xlsx file.');
  if (another) {
    throw unreadable(
      `The zip holds ${quoteAll(candidates.map(({ name }) => name))}. Leave one file of products in it.`,
    );
  }
  return only;
}

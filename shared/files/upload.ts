import { createHash } from 'node:crypto';
import { Problem } from '../problem.js';
import { parseEdits } from './edits.js';
import type { Edits } from './edits.js';
import { limits, requestTooLarge } from './limits.js';
import { readMultipart } from './multipart.js';
import type { Content, Scratch } from './scratch.js';

export interface DataFile {
  content: Content;
  name?: string;
  /** What the sender says it is. Only a hint: the bytes decide. */
  type?: string;
}

export interface ImageFile {
  /** With its folders, when it came from a zip. */
  name: string;
  /** What the name would be in other code pages, where a zip does not say which it is in. */
  otherNames?: string[];
  size: number;
  /** Its SHA-256 in hex, where that was taken as it arrived. */
  hash?: string;
  read(): Promise<Buffer>;
}

/** A request's body, received in full and taken apart, but not yet understood. */
export interface Upload {
  file?: DataFile;
  fields: [name: string, value: string][];
  images: ImageFile[];
  edits?: Edits;
  /** Equal for equal content, whatever the multipart boundary. */
  fingerprint: string;
}

export interface Body {
  bytes: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  type?: string;
  name?: string;
}

export async function receiveUpload({ bytes, type, name }: Body, scratch: Scratch): Promise<Upload> {
  if (!type || !/^multipart\/form-data/i.test(type)) {
    const content = await scratch.keep(withinLimit(bytes));
    return { file: { content, type, name }, fields: [], images: [], fingerprint: content.hash };
  }

  const { file, fields, photos, edits } = await readMultipart(withinLimit(bytes), type, scratch);
  const parts = [file?.content.hash, fields, photos.map((photo) => [photo.name, photo.content.hash])];
  if (edits) parts.push(edits.hash);
  const images = photos.map(({ name, content }) => ({
    name,
    size: content.size,
    hash: content.hash,
    read: () => Promise.resolve(content.read()),
  }));
  return {
    file,
    fields,
    images,
    edits: edits && parseEdits(edits),
    fingerprint: createHash('sha256').update(JSON.stringify(parts)).digest('hex'),
  };
}

async function* withinLimit(bytes: Body['bytes']): AsyncGenerator<Uint8Array> {
  let size = 0;
  try {
    for await (const piece of bytes) {
      size += piece.length;
      if (size > limits.requestBytes) throw requestTooLarge();
      yield piece;
    }
  } catch (error) {
    if (!(error instanceof Error) || error.message !== 'aborted') throw error;
    throw new Problem(
      400,
      'incomplete',
      'The connection closed before the upload was complete. Send it again.',
    );
  }
}

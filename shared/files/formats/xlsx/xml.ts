import iconv from 'iconv-lite';
import { SaxesParser } from 'saxes';
import { messageOf, quote } from '../../../problem.js';
import { limits, tooLarge } from '../../limits.js';
import { unreadable } from '../../source.js';
import type { ZipEntry } from '../zip.js';

export type Attributes = Record<string, string | undefined>;

type Part = Pick<ZipEntry, 'name' | 'blocks'>;

export interface XmlVisitor {
  open?(tag: string, attributes: Attributes): void;
  /** `text` is what stood since the last opening tag. */
  close?(tag: string, text: string): void;
}

/** Streams one part of a workbook past a visitor, and yields after each block so that results can be taken. */
export async function* walkXml(entry: Part, visitor: XmlVisitor): AsyncGenerator<void> {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const localName = (tag: string): string => tag.slice(tag.indexOf(':') + 1);
  let text = '';
  let sinceLastTag = 0;
  parser.on('opentag', (tag) => {
    text = '';
    sinceLastTag = 0;
    visitor.open?.(localName(tag.name), tag.attributes);
  });
  parser.on('text', (piece) => (text += piece));
  parser.on('cdata', (piece) => (text += piece));
  parser.on('closetag', (tag) => visitor.close?.(localName(tag.name), text));
  parser.on('error', (error) => {
    throw unreadable(`The workbook is damaged in ${quote(entry.name)} (${messageOf(error)}). Save it again.`);
  });

  const decoder = iconv.getDecoder('utf-8');
  for await (const block of entry.blocks()) {
    sinceLastTag += block.length;
    parser.write(decoder.write(block));
    if (sinceLastTag > limits.rowLength) throw tooLarge('The workbook has a cell of more than 1 MB.');
    yield;
  }
  parser.close();
}

export async function readXml(entry: Part | undefined, visitor: XmlVisitor): Promise<void> {
  if (!entry) return;
  const walk = walkXml(entry, visitor);
  while (!(await walk.next()).done);
}

/** Gathers a string that may be split into styled runs. Phonetic hints (`rPh`) are not part of it. */
export class RichText {
  #text = '';
  #inHint = false;

  open(tag: string): void {
    if (tag === 'rPh') this.#inHint = true;
  }

  close(tag: string, text: string): void {
    if (tag === 'rPh') this.#inHint = false;
    if (tag === 't' && !this.#inHint && this.#text.length <= limits.cellLength) this.#text += text;
  }

  take(): string {
    const text = unescapeText(this.#text);
    this.#text = '';
    return text;
  }
}

/** Workbooks write characters that XML cannot hold as `_x000D_`. */
export function unescapeText(text: string): string {
  return text
    .replace(/_x([0-9a-f]{4})_/gi, (_match, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .replace(/\r\n?/g, '\n');
}

export function isTrue(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true';
}

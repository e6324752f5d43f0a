import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { Problem, quote } from '../../problem.js';
import type { Reading } from '../reading.js';
import { blocksOf } from '../scratch.js';
import type { Content } from '../scratch.js';
import { unsupported } from '../source.js';
import type { DataFile } from '../upload.js';
import { guessEastAsian } from './east-asian.js';

/** A decoded file, without its byte-order mark and with every line end as `\n`. */
export interface Text {
  encoding: string;
  /** The start of the file, long enough to find a header in. */
  head: string;
  headIsAll: boolean;
  blocks(): AsyncGenerator<string>;
}

const headLength = 64 * 1024;

const byteOrderMarks: [hex: string, encoding: string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

export async function openText(file: DataFile, reading: Reading): Promise<Text> {
  const encoding = await findEncoding(file, reading);
  const blocks = (): AsyncGenerator<string> => decode(file.content, encoding);
  let head = '';
  for await (const block of blocks()) {
    if (head.length >= headLength) return { encoding, head, headIsAll: false, blocks };
    head += block;
  }
  return { encoding, head, headIsAll: true, blocks };
}

async function* decode(content: Content, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding);
  let held = '';
  let atStart = true;
  for await (const block of blocksOf(content)) {
    let text = held + decoder.write(block);
    // A file that was saved twice can carry two marks, and the decoder drops one.
    if (atStart) text = text.replace(/^\ufeff+/, '');
    atStart = false;
    held = text.endsWith('\r') ? '\r' : '';
    yield unifyLineEnds(held ? text.slice(0, -1) : text);
  }
  const rest = unifyLineEnds(held + (decoder.end() ?? ''));
  if (rest) yield rest;
}

export function unifyLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

async function findEncoding({ content, type }: DataFile, reading: Reading): Promise<string> {
  const start = content.read(0, 1024);
  const marked = byteOrderMarks.find(([hex]) => start.toString('hex', 0, 4).startsWith(hex));
  if (marked) return marked[1];
  if (reading.options.encoding) return reading.options.encoding;
  // A stray zero in one cell is that row's fault, and does not make the file binary.
  if (start.filter((byte) => byte === 0).length > 2) return unmarkedUtf16(start);
  if (await isUtf8(content)) return 'utf-8';

  const inXml = /^\s*<\?xml[^>]* encoding=["']([\w-]+)/.exec(start.toString('latin1'))?.[1];
  const declared = inXml ?? /charset="?([\w-]+)/i.exec(type ?? '')?.[1];
  // Senders that say Latin-1 mean its Windows superset, as browsers have long assumed.
  if (declared && /^(iso-8859-1|latin1)$/i.test(declared)) return 'windows-1252';
  if (declared && !/utf-?8|ascii/i.test(declared) && iconv.encodingExists(declared)) return declared;
  return guessCodePage(content, reading);
}

/** Headers are mostly ASCII, which UTF-16 pairs with a zero byte. */
function unmarkedUtf16(start: Buffer): string {
  const zerosAt = (parity: number): number =>
    start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  const isOneSided = Math.max(even, odd) > Math.max(start.length / 8, 10 * Math.min(even, odd));
  if (isOneSided) return odd > even ? 'utf-16le' : 'utf-16be';
  throw unsupported('This is a binary file of a kind that we do not read.');
}

async function isUtf8(content: Content): Promise<boolean> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for await (const block of blocksOf(content)) decoder.decode(block, { stream: true });
    decoder.decode();
    return true;
  } catch (error) {
    if (error instanceof TypeError) return false;
    throw error;
  }
}

/** What other code pages, or stray UTF-8, turn into when they are read as Windows-1252. */
const notWestern = new RegExp(
  [
    // Characters that Western text hardly has, and that stand for common letters elsewhere.
    /[\ufffdŽžŠšŸðþÐÞýÝÌƒˆ˜¤¦¨¬¯¸¹‡†‰‹›‚]/,
    // Whole words of another script.
    /[À-ÖØ-öø-ÿ]{3}/,
    // UTF-8.
    /[ÂÃâ][^\s!-~À-ÿ]/,
    // A capital or a sign inside a word.
    /[a-z][À-ÖØ-ÞŒ£¥¢§±¶³¼¾¿¡]|[£¥¢§±¶³¼¾][a-zà-ÿ]{2}|[a-z][„”•…][a-z]|[¿¡][a-z](?![^\n]*[?!])/,
    // The Czech č, ř and ě.
    /(?<![a-z'’])[èÈ](?!re)[a-z]|ø[íá]|[íá][øè]|è[íká]|ì[a-z]/,
  ]
    .map(({ source }) => source)
    .join('|'),
);

interface Excerpt {
  line: number;
  text: string;
}

/**
 * Bytes do not tell which code page they are in. Windows-1252 is what Excel writes in the Americas and Western
 * Europe, so it is taken, with a warning, when the result reads as such text. So is an East Asian code page that
 * stands out. Anything else needs the option.
 */
async function guessCodePage(content: Content, reading: Reading): Promise<string> {
  const eastAsian = await guessEastAsian(content);
  const encoding = eastAsian?.isSafe ? eastAsian.encoding : 'windows-1252';
  if (!eastAsian?.isSafe) {
    const odd = await findFirst(eastAsian ? /\P{ASCII}/u : notWestern, content, encoding);
    if (odd) throw unknownEncoding(odd, eastAsian?.encoding ?? likeliestCodePage(content));
  }
  reading.warn(
    `The file is not UTF-8 and was read as ${encoding}, which gives ${quote(await exampleOf(content, encoding))}. ` +
      'If that is wrong, name the code page with the encoding option.',
  );
  return encoding;
}

async function findFirst(pattern: RegExp, content: Content, encoding: string): Promise<Excerpt | undefined> {
  let linesBefore = 0;
  for await (const block of decode(content, encoding)) {
    const at = block.search(pattern);
    if (at >= 0) {
      const line = linesBefore + block.slice(0, at).split('\n').length;
      return { line, text: block.slice(Math.max(0, at - 12), at + 12) };
    }
    linesBefore += block.split('\n').length - 1;
  }
  return undefined;
}

/** The first word that depends on the code page. */
async function exampleOf(content: Content, encoding: string): Promise<string> {
  for await (const block of decode(content, encoding)) {
    const word = /[^\s,;|"]{0,20}[\u0080-\uffff][^\s,;|"]{0,20}/.exec(block)?.[0];
    if (word) return word;
  }
  return '';
}

function likeliestCodePage(content: Content): string {
  const guess = analyse(content.read(0, headLength)).find(
    ({ name }) => iconv.encodingExists(name) && !/utf|8859-1$|1252/i.test(name),
  );
  return guess?.name ?? 'windows-1250';
}

function unknownEncoding({ line, text }: Excerpt, suggestion: string): Problem {
  return new Problem(
    400,
    'ambiguous_encoding',
    `The file is not UTF-8, and its code page cannot be told (line ${line}: ${quote(text)}). Save it as ` +
      `"CSV UTF-8", or name the code page with the encoding option, such as encoding=${suggestion}.`,
    { option: 'encoding' },
  );
}

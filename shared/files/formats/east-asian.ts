import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { blocksOf } from '../scratch.js';
import type { Content } from '../scratch.js';

interface CodePage {
  encoding: string;
  /** The codes of its punctuation, its syllables and the characters that its standard lists as frequent. */
  everyday: [first: number, last: number][];
}

/** Where a text fits several, it is likelier to be in the one with fewer everyday characters. Those come first. */
const codePages: CodePage[] = [
  {
    encoding: 'shift_jis',
    everyday: [
      [0x8140, 0x8396],
      [0x8740, 0x9872],
    ],
  },
  {
    encoding: 'euc-kr',
    everyday: [
      [0xa1a1, 0xa3fe],
      [0xa7a1, 0xa7ef],
      [0xb0a1, 0xc8fe],
    ],
  },
  {
    encoding: 'euc-jp',
    everyday: [
      [0xa1a1, 0xa5f6],
      [0xb0a1, 0xcfd3],
    ],
  },
  {
    encoding: 'gb18030',
    everyday: [
      [0xa1a1, 0xa3fe],
      [0xb0a1, 0xd7f9],
    ],
  },
  { encoding: 'big5', everyday: [[0xa140, 0xc67e]] },
];

export interface Guess {
  encoding: string;
  /** Whether the file may be read by it without asking. */
  isSafe: boolean;
}

interface Fit {
  encoding: string;
  /** How many different everyday characters the text has. */
  count: number;
  share: number;
  /** The stretches of the text that are not ASCII. */
  runs: string[];
}

const sampleBytes = 64 * 1024;
const notAscii = /[\x80-\xff]/;
const leastShare = 0.85;
/** How many different characters it takes to doubt another reading, and to trust this one. */
const enoughToDoubt = 3;
const enoughToTrust = 6;
const maxRunsLookedUp = 300;

/**
 * chardet goes by the commonest characters of prose, which a list of products may lack. So a code page must turn the
 * bytes into everyday characters, and where several do, into words.
 */
export async function guessEastAsian(content: Content): Promise<Guess | undefined> {
  const sample = await sampleOf(content);
  // Russian in Windows-1251 or KOI8 has only bytes from C0 up, and a few words of it may pair up well.
  if (!/[\x80-\xbf]/.test(sample)) return undefined;
  const bytes = Buffer.from(sample, 'latin1');
  const fits = codePages.flatMap((page) => fitOf(bytes, page) ?? []).sort((a, b) => b.share - a.share);
  const chosen = fits.length > 1 ? chooseAmong(fits, bytes) : fits[0];
  if (chosen && chosen.count >= enoughToTrust) return { encoding: chosen.encoding, isSafe: true };

  const likeliest = chosen ?? fits[0];
  const isPlausible = likeliest && likeliest.count >= enoughToDoubt && /[\x80-\xff]{3}/.test(sample);
  return isPlausible ? { encoding: likeliest.encoding, isSafe: false } : undefined;
}

function chooseAmong(fits: Fit[], bytes: Buffer): Fit | undefined {
  const korean = fits.find(({ encoding }) => encoding === 'euc-kr');
  const [best, next] = fits
    .filter((fit) => fit !== korean)
    .map((fit) => ({ fit, inWords: shareInWords(fit.runs) }))
    .sort((a, b) => b.inWords - a.inWords);
  if (best && best.inWords >= Math.max(0.5, 2 * (next?.inWords ?? 0))) return best.fit;

  // The dictionary has no Korean, but a few syllables make up much of any Korean text.
  const [first, second] = analyse(bytes).filter(({ name }) =>
    fits.some(({ encoding }) => encoding === name.toLowerCase()),
  );
  const isKorean = first?.name === 'EUC-KR' && first.confidence > (second?.confidence ?? 0);
  return isKorean && (best?.inWords ?? 0) < 0.25 ? korean : undefined;
}

/** The segmenter has a dictionary of Chinese and Japanese, and leaves characters that form no word on their own. */
function shareInWords(runs: string[]): number {
  const segmenter = new Intl.Segmenter('zh', { granularity: 'word' });
  const segments = [...new Set(runs)]
    .slice(0, maxRunsLookedUp)
    .flatMap((run) => [...segmenter.segment(run.slice(0, 50))].map(({ segment }) => segment));
  const words = segments.filter((segment) => segment.length > 1);
  return words.join('').length / segments.join('').length;
}

/** The words that are not ASCII, from wherever they stand in the file, with a character for each byte. */
async function sampleOf(content: Content): Promise<string> {
  let sample = '';
  let unfinished = '';
  // In all these code pages, a byte below the digits is never part of another character.
  const wordsIn = (text: string): string[] =>
    notAscii.test(text) ? text.split(/[^0-\xff]/).filter((word) => notAscii.test(word)) : [];
  for await (const block of blocksOf(content)) {
    const text = unfinished + block.toString('latin1');
    const end = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'), text.lastIndexOf(',')) + 1;
    unfinished = text.slice(end);
    sample += wordsIn(text.slice(0, end))
      .map((word) => `${word} `)
      .join('');
    if (sample.length >= sampleBytes || unfinished.length > sampleBytes) return sample;
  }
  return sample + wordsIn(unfinished).join(' ');
}

function fitOf(sample: Buffer, { encoding, everyday }: CodePage): Fit | undefined {
  const text = iconv.decode(sample, encoding);
  if (text.includes('\ufffd')) return undefined;
  // Half-width katakana tell nothing: in Shift_JIS, half of all bytes are one.
  const runs = text.match(/[^\p{ASCII}\uff61-\uff9f]+/gu) ?? [];
  // An accented letter and its neighbour can pass for a character, but such characters stand alone.
  const alone = runs.filter((run) => run.length === 1).length;
  if (alone * 2 >= runs.join('').length) return undefined;

  const characters = [...runs.join('')];
  const common = new Set(
    [...new Set(characters)].filter((character) => {
      const code = parseInt(iconv.encode(character, encoding).toString('hex'), 16);
      return everyday.some(([first, last]) => first <= code && code <= last);
    }),
  );
  const share = characters.filter((character) => common.has(character)).length / characters.length;
  return share >= leastShare ? { encoding, count: common.size, share, runs } : undefined;
}

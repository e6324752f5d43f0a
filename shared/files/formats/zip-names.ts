import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import yauzl from 'yauzl';
import { isAscii } from '../../values/fold.js';

const utf8Flag = 0x800;

/** Windows writes names in the DOS code page of its language, and does not say which that is. */
const dosCodePages = [
  'cp850',
  'cp437',
  'cp852',
  'cp866',
  'cp857',
  'cp737',
  'cp932',
  'cp936',
  'cp949',
  'cp950',
];

/** By its flag, or in the extra field that Info-ZIP and WinRAR add. */
function declaredName({ generalPurposeBitFlag, fileNameRaw, extraFields }: yauzl.Entry): string | undefined {
  const nameWith = (fields: yauzl.ExtraField[]): string =>
    yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, fields, true);
  const name = nameWith(extraFields);
  const isFlagged = (generalPurposeBitFlag & utf8Flag) !== 0 && isUtf8(fileNameRaw);
  return isFlagged || isAscii(name) || name !== nameWith([]) ? name : undefined;
}

/** The option may be meant for the file of products alone, and no zip has its names in UTF-16. */
function suitsNames(encoding: string): boolean {
  return !/utf|ucs/i.test(encoding);
}

/** What an entry's name may be, the likeliest first. The rows' own names then show which it is. */
export function namesOf(entry: yauzl.Entry, encoding: string | undefined): [string, ...string[]] {
  const declared = declaredName(entry);
  if (declared !== undefined) return [declared.replaceAll('\\', '/')];

  const encodings = [
    // macOS writes UTF-8 without setting the flag.
    ...(isUtf8(entry.fileNameRaw) ? ['utf-8'] : []),
    ...(encoding && suitsNames(encoding) ? [encoding] : []),
    ...dosCodePages,
  ];
  const readings = encodings.map((each) => iconv.decode(entry.fileNameRaw, each).replaceAll('\\', '/'));
  const [likeliest = '', ...others] = new Set(readings.filter((name) => !name.includes('\ufffd')));
  return [likeliest, ...others];
}

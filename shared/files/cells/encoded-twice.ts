import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** Windows leaves five bytes unassigned, and decodes them as the control characters of the same number. */
const byteOf = new Map<string, number>();
for (let byte = 0x80; byte <= 0xff; byte++) {
  byteOf.set(String.fromCharCode(byte), byte);
  byteOf.set(iconv.decode(Buffer.of(byte), 'windows-1252'), byte);
}
byteOf.delete('\ufffd');

const further = `[${[...byteOf].flatMap(([character, byte]) => (byte < 0xc0 ? character : [])).join('')}]`;

/**
 * What UTF-8 looks like as Windows-1252. One Latin letter or one sign is enough. Other scripts need two letters,
 * because `É®` is also just the end of a brand, and `é…”` that of a quotation.
 */
const sequence = new RegExp(
  [
    `[Â-Å]${further}|á[º»]${further}|[âï]${further}{2}|ð${further}{3}`,
    `([Î-Ù]${further}){2}|([à-í]${further}{2}){2}|^[à-í]${further}{2}$`,
  ].join('|'),
);

export function looksEncodedTwice(text: string): boolean {
  return sequence.test(text);
}

/** The text as it was before UTF-8 was read as Windows-1252. Undefined if bytes were lost on the way. */
export function decodeAgain(text: string): string | undefined {
  const bytes = [...text].map((character) =>
    character < '\x80' ? character.charCodeAt(0) : byteOf.get(character),
  );
  if (!bytes.every((byte) => byte !== undefined)) return undefined;
  const buffer = Buffer.from(bytes);
  if (!isUtf8(buffer)) return undefined;
  const repaired = buffer.toString('utf8');
  return (looksEncodedTwice(repaired) ? decodeAgain(repaired) : undefined) ?? repaired;
}

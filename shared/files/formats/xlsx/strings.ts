import { limits, tooLarge } from '../../limits.js';
import type { Scratch } from '../../scratch.js';
import { RichText, walkXml } from './xml.js';
import type { ZipEntry } from '../zip.js';

export type SharedStrings = (index: number) => string | undefined;

const maxStrings = 10 * limits.rows;

/** A workbook keeps all its text in one table. That goes to the scratch file, no larger than its XML; memory holds only the offsets. */
export async function readSharedStrings(
  entry: ZipEntry | undefined,
  scratch: Scratch,
): Promise<SharedStrings> {
  if (!entry) return () => undefined;
  const offsets = [0];
  const richText = new RichText();
  let size = 0;
  let waiting = '';

  const walk = walkXml(entry, {
    open: (tag) => richText.open(tag),
    close(tag, text) {
      richText.close(tag, text);
      if (tag !== 'si') return;
      const string = richText.take().toWellFormed();
      waiting += string;
      size += Buffer.byteLength(string);
      if (offsets.push(size) > maxStrings) throw tooLarge('The workbook holds too many texts. Split it.');
    },
  });

  async function* bytes(): AsyncGenerator<Buffer> {
    while (!(await walk.next()).done) {
      yield Buffer.from(waiting);
      waiting = '';
    }
  }

  const content = await scratch.keep(bytes());
  return (index) => {
    const [start, end] = [offsets[index], offsets[index + 1]];
    return start === undefined || end === undefined ? undefined : content.read(start, end).toString();
  };
}

import iconv from 'iconv-lite';
import { Fault } from '../faults.js';
import { isAscii } from '../fold.js';
import type { ValueType } from '../value-type.js';

export interface TextOptions {
  maxLength?: number;
  /** `char` and `nchar` fill up with spaces. */
  isPadded?: boolean;
  codePage?: number;
  fold: (text: string) => string;
}

const utf8 = 65001;

/** An `nvarchar` counts UTF-16 units, and a `varchar` the bytes of its code page. */
export function textType({ maxLength, isPadded, codePage, fold }: TextOptions): ValueType {
  const encoding = codePage === utf8 ? 'utf8' : `cp${codePage}`;
  const isEncoded = codePage !== undefined && iconv.encodingExists(encoding);

  function fit(text: string): string | Fault {
    if (maxLength !== undefined && text.length > maxLength)
      return new Fault('too_long', `has ${text.length} characters, and at most ${maxLength} fit`);
    if (!isEncoded || isAscii(text)) return text;

    // Some programs write é as e and an accent, which few code pages have.
    const composed = codePage === utf8 ? text : text.normalize('NFC');
    const bytes = iconv.encode(composed, encoding);
    if (iconv.decode(bytes, encoding) !== composed) {
      const lost = [...composed].find(
        (each) => iconv.decode(iconv.encode(each, encoding), encoding) !== each,
      );
      return new Fault(
        'unstorable_text',
        `has "${lost}", which its column's code page ${codePage} cannot hold`,
      );
    }
    if (maxLength === undefined || bytes.length <= maxLength) return composed;
    return new Fault('too_long', `takes ${bytes.length} bytes, and at most ${maxLength} fit`);
  }

  return {
    kind: 'text',
    shown: { type: 'string' },
    maxLength,
    fit,
    fromStored: (text) => (isPadded ? text.replace(/ +$/, '') : text),
    fold: (value) => fold(String(value).trim()),
  };
}

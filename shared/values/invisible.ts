/** Zero-width spaces, soft hyphens and marks of direction. Copying from a web page or a PDF brings them along. */
const invisible = /[\s\u00ad\u061c\u180e\u200b-\u200f\u202a-\u202e\u2060-\u2069]/;

/** In Indic scripts, a joiner after a mark shapes the last letter. */
const shapingJoiner = /\p{M}[\u200c\u200d]$/u;

function isPlain(code: number): boolean {
  return code < 0xad;
}

/** Takes white space and invisible characters off both ends. */
export function trimEdges(written: string): string {
  const text = written.trim();
  if (text === '' || (isPlain(text.charCodeAt(0)) && isPlain(text.charCodeAt(text.length - 1)))) return text;
  let [start, end] = [0, text.length];
  while (start < end && invisible.test(text.charAt(start))) start++;
  while (end > start && invisible.test(text.charAt(end - 1))) {
    if (shapingJoiner.test(text.slice(Math.max(0, end - 2), end))) break;
    end--;
  }
  return text.slice(start, end);
}

/** The first character within a text that looks like a plain space, or like nothing, as in `U+00A0`. */
export function hiddenCharacterIn(text: string): string | undefined {
  const hidden = /[\u00a0\u00ad\u2000-\u200b\u202f\u2060\ufeff]/.exec(text)?.[0];
  return hidden && `U+${hidden.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}

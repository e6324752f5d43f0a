export function isAscii(text: string): boolean {
  return !/[\u0080-\uffff]/.test(text);
}

/** The form in which two names are equal for us: letter case is ignored, accents are not. */
export function fold(text: string): string {
  const lower = text.toLowerCase();
  return isAscii(lower) ? lower : lower.normalize('NFC').replaceAll('ς', 'σ').replaceAll('ß', 'ss');
}

/**
 * A coarser form, equal for texts that some collation might take as equal.
 * SQL Server's older collations give emoji no weight, for one.
 */
export function foldLoosely(text: string): string {
  return fold(text.normalize('NFKD'))
    .replace(/[\u{10000}-\u{10ffff}]|[^\p{L}\p{N} -~]/gu, '')
    .trim();
}

export function sameName(a: unknown, b: unknown): boolean {
  return typeof a === 'string' && typeof b === 'string' && fold(a) === fold(b);
}

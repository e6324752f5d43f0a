export function isAscii(text: string): boolean {
  return !/[\u0080-\uffff]/.test(text);
}

/** The form in which two names are equal for us: letter case is ignored, accents are not. */
export function fold(text: string): string {
  const lower = text.toLowerCase();
  return isAscii(lower) ? lower : lower.normalize('NFC').replaceAll('ς', 'σ').replaceAll('ß', 'ss');
}

/** Takes the marks off Latin letters. */
export function foldAccents(text: string): string {
  return isAscii(text) ? text : text.normalize('NFD').replace(/(?<=[A-Za-z])\p{Mn}+/gu, '');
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

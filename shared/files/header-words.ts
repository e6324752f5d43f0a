// Words that stand beside a field's name in a header. They are matched in lower case, with no spaces or signs.

const tax = '(?:sales)?(?:vat|tax|taxes|gst|mwst|ust|tva|iva|btw|impuestos?|impostos?|tasse)';
const inOrOut =
  '(?:in[ck]l|ex[ck]l)(?:uding|uded|usive|usief|uidos?|usa|use|uído)?|esclus[ae]|compres[ae]|comprise';
const preposition =
  'inc|ex|zzgl|plus|with|without|before|after|mit|ohne|avec|sans|hors|con|sin|senza|met|zonder|com|sem';
const qualifier = [
  `(?:${inOrOut}|${preposition})\\d*${tax}`,
  `${tax}\\d*(?:${inOrOut})`,
  inOrOut,
  'netto|neto|net|gross|brutto|bruto|brut|lordo|l[ií]quido|ht|ttc',
].join('|');
const anyQualifier = new RegExp(`^(?:${qualifier})|(?:${qualifier})$`);
const qualifiedPrice = [new RegExp(`^(.+?)(?:${qualifier})$`), new RegExp(`^(?:${qualifier})(.+)$`)];

/** What is left of `Net price` or `Price incl. 19% VAT` without its word on tax. */
export function withoutTaxWords(squashed: string): string[] {
  return qualifiedPrice.flatMap((pattern) => pattern.exec(squashed)?.[1] ?? []);
}

export function speaksOfTax(squashed: string): boolean {
  return anyQualifier.test(squashed);
}

const further =
  'additional|extra|other|more|further|gallery|weitere|zusatz|autres|supplémentaires|otras|adicionales|altre|outras|adicionais';
const furtherColumn = new RegExp(`^(?:${further})(.+)$|^(.+?)(?:${further})$`);

/** Columns such as `Additional images` come after all that have a number. */
const afterTheNumbered = 1000;

/** The name in `Image 2`, `Image 2 URL` or `Additional images`, and its place among the columns of its list. */
export function asNthColumn(squashed: string): { name: string; nth: number } | undefined {
  const [, start, number, end] = /^(\D+)(\d{1,3})(url|src|link|file)?$/.exec(squashed) ?? [];
  const numbered = start === undefined ? squashed : start + (end ?? '');
  const [, after, before] = furtherColumn.exec(numbered) ?? [];
  const bare = after ?? before;
  if (bare !== undefined) return { name: bare, nth: afterTheNumbered + Number(number ?? 0) };
  return start === undefined ? undefined : { name: numbered, nth: Number(number) };
}

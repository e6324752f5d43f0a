import type { DecimalMark, Readings } from './faults.js';

const currencyCodes = Intl.supportedValuesOf('currency').join('|');
const currency = `(?:[A-Z]{0,2}\\p{Sc}(?:US|GB|CA|AU)?|${currencyCodes}|kr\\.?|zł|Kč|Ft|Fr\\.?|euros?|dollars?)`;
// No currency starts with a digit. Saying so spares trying every code at each of them.
const currencyAtEitherEnd = new RegExp(
  `^(-?)\\s*(?!\\d)${currency}\\s*|\\s*(?![\\d.,\\s])${currency}$`,
  'iu',
);

/** Thousands come in groups of three, or Indian style as in 12,34,567. */
function numberPattern(group: string, mark: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?:${group}\\d{3})+|[1-9]\\d?(?:${group}\\d{2})+${group}\\d{3}`;
  return new RegExp(`^([+-]?)(?=${mark}?\\d)(${grouped}|\\d*)(?:${mark}(\\d*))?(?:e([+-]?\\d{1,3}))?$`, 'i');
}

const patterns: Record<DecimalMark, RegExp> = {
  dot: numberPattern("[,\\s'’]", '\\.'),
  comma: numberPattern("[.\\s'’]", ','),
};

/** Reads a number as people write it. The results are plain decimals such as `-1234.5`, never floats. */
export function numberReadings(text: string): Readings<DecimalMark> {
  if (text.length > 80) return {};
  // Most cells are in this form, which has one reading and needs no work.
  if (/^(0|[1-9]\d*)\.(\d\d?|\d{4})$/.test(text)) return { dot: text };
  const bare = /^[\d.,]+$/.test(text) ? text : withoutDecoration(text);
  // The accounting format shows 0 as a dash beside the currency.
  if (/^[-–]$/.test(bare) && currencyIn(text)) return { dot: '0', comma: '0' };
  return { dot: readWith(patterns.dot, bare), comma: readWith(patterns.comma, bare) };
}

/** The sign, code or word of a currency that stands at either end of an amount. */
export function currencyIn(text: string): string | undefined {
  const found =
    text.length <= 80 && currencyAtEitherEnd.exec(text.normalize('NFKC').replace(/^\((.*)\)$/, '$1'));
  return found ? found[0].replace(/^-/, '').trim() : undefined;
}

function withoutDecoration(text: string): string {
  return text
    .normalize('NFKC')
    .replace('−', '-')
    .replace(/^\((.*)\)$/, '-$1')
    .replace(currencyAtEitherEnd, (match, sign?: string) => (match.includes('¢') ? match : (sign ?? '')))
    .replace(/(?<=\d)([.,])[-–]{1,2}$/, '$100');
}

function readWith(pattern: RegExp, text: string): string | undefined {
  const match = pattern.exec(text);
  if (!match) return undefined;
  const [, sign, grouped = '', written = '', exponent] = match;
  let whole = grouped.replace(/\D/g, '');
  let fraction = written;
  if (exponent) {
    const zeros = '0'.repeat(Math.abs(Number(exponent)));
    const digits = zeros + whole + fraction + zeros;
    const point = zeros.length + whole.length + Number(exponent);
    [whole, fraction] = [digits.slice(0, point), digits.slice(point)];
  }
  whole = whole.replace(/^0+/, '') || '0';
  fraction = fraction.replace(/0+$/, '');
  const plain = fraction ? `${whole}.${fraction}` : whole;
  return sign === '-' && plain !== '0' ? `-${plain}` : plain;
}

/**
 * Gives a plain decimal exactly `scale` decimals, rounding half away from zero, and says if that changed it.
 * With no scale it keeps those that count.
 */
export function toScale(plain: string, scale: number | undefined): { value: string; rounded: boolean } {
  const point = plain.indexOf('.');
  if (point < 0) return { value: scale ? `${plain}.${'0'.repeat(scale)}` : plain, rounded: false };
  if (scale === undefined) return { value: plain.replace(/\.?0*$/, ''), rounded: false };
  if (plain.length - point - 1 <= scale)
    return { value: plain.padEnd(point + 1 + scale, '0'), rounded: false };
  const [whole, fraction] = [plain.slice(0, point), plain.slice(point + 1)];

  const sign = whole.startsWith('-') ? '-' : '';
  const roundsUp = fraction.charAt(scale) >= '5';
  const units = BigInt(whole.slice(sign.length) + fraction.slice(0, scale)) + (roundsUp ? 1n : 0n);
  const digits = units.toString().padStart(scale + 1, '0');
  // 59.050000000000004 is 59.05 after a trip through a float, not a price with more decimals.
  const isFloatNoise = whole.length + fraction.length >= 16 && /^(0{5}|9{5})/.test(fraction.slice(scale));
  const rounded = !isFloatNoise && /[1-9]/.test(fraction.slice(scale));
  const unsigned = scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits;
  return { value: units === 0n ? unsigned : sign + unsigned, rounded };
}

/** As text, 1.125 could also be read as 1125. With a further 0 it cannot. */
export function withPlainMark(plain: string): string {
  return /^-?\d{1,3}\.\d{3}$/.test(plain) ? `${plain}0` : plain;
}

/** Splits `1.5 kg` into its number and its unit word. */
export function splitUnit(text: string): { number: string; word?: string } {
  const match = text.length <= 80 ? /^(.*\d)\s*([a-z]+)\.?$/i.exec(text) : null;
  return match ? { number: match[1] ?? '', word: match[2]?.toLowerCase() } : { number: text };
}

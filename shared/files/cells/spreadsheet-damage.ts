import { dateWords, plainWords } from '../../values/date-words.js';
import { Fault } from '../../values/faults.js';

/** As Excel, LibreOffice and Google Sheets show them in English, German, French, Spanish, Dutch, Italian and Portuguese. */
const errorWords = [
  ...['N/A', 'NV', 'N/D', 'N/B', 'DIV/0', 'DEEL/0', 'NULL', 'NUL', 'NULO', 'NULLO', 'LEEG'],
  ...['REF', 'BEZUG', 'VERW', 'RIF', 'VALUE', 'WERT', 'VALEUR', 'VALOR', 'VALORE', 'WAARDE'],
  ...['NAME', 'NOM', 'NOMBRE', 'NAAM', 'NOME', 'NUM', 'NÚM', 'ZAHL', 'GETAL'],
  ...['SPILL', 'ÜBERLAUF', 'CALC', 'FIELD', 'BLOCKED', 'CONNECT', 'BUSY', 'UNKNOWN', 'ERROR'],
];
const errorText = new RegExp(
  `^(#(N/A|NV|N/D|N/B|GETTING_DATA)|#[¡¿]?(${errorWords.join('|')})[!?]|#{5,}|Err:5\\d\\d)$`,
);

export function errorTextFault(text: string): Fault | undefined {
  return errorText.test(text) ? new Fault('invalid', 'is a spreadsheet error') : undefined;
}

/** `4.00638E+12` was a barcode. `12e3` is a code that someone typed. */
export function lostDigitsFault(text: string): Fault | undefined {
  if (!/^\d([.,]\d+e[+-]?|e\+)\d\d$|^\d[.,]\d+e\+\d$/i.test(text)) return undefined;
  return new Fault(
    'lost_digits',
    'is in scientific notation: a spreadsheet took it for a number and dropped its digits. ' +
      'Format the column as text, and enter it again',
  );
}

export function dittoFault(text: string): Fault | undefined {
  return /^(-? ?["”„〃] ?-?|''|´´)$/.test(text)
    ? new Fault('invalid', 'is a ditto mark. Write out the value, or use text=literal')
    : undefined;
}

const dayFirst = /^\d\d?(?:-|\. ?)(\p{L}{3,4})\.?(?:-\d\d)?$/u;
const monthFirst = /^(\p{L}{3,4})\.?[- ]\d\d$/u;

/** A spreadsheet makes `Mar-45` of `3-45`, and `12-Oct` of `10-12`. It writes no month in capitals. */
export function isCodeTurnedDate(text: string): boolean {
  const month = (dayFirst.exec(text) ?? monthFirst.exec(text))?.[1];
  return month !== undefined && month !== month.toUpperCase() && dateWords().months.has(plainWords(month));
}

export function isWholeDate(text: string): boolean {
  return /^(\d\d?([/.])\d\d?\2(19|20)\d\d|\d\d?\/\d\d?\/\d\d|(19|20)\d\d-[01]\d-[0-3]\d)( \d\d?:\d\d(:\d\d)?)?$/.test(
    text,
  );
}

/** A program that holds codes as floats writes `4006381333931.0`. */
export function isCodeTurnedFloat(text: string): boolean {
  return /^\d{4,}\.0$/.test(text);
}

export function isFormula(text: string): boolean {
  return /^=\s*([A-Z][A-Z.]+\(|\$?[A-Z]{1,3}\$?\d+\b)/i.test(text);
}

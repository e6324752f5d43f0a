import { decodeHTMLStrict } from 'entities';
import type { Field } from '../../mapping/field.js';
import { tablesFrom } from '../../mapping/model.js';
import type { Remark } from '../../mapping/row.js';
import { quote } from '../../problem.js';
import { Fault } from '../../values/faults.js';
import { hiddenCharacterIn, trimEdges } from '../../values/invisible.js';
import { unifyLineEnds } from '../formats/text.js';
import type { Reading } from '../reading.js';
import { isOwnExport } from '../source.js';
import type { Source } from '../source.js';
import { decodeAgain, looksEncodedTwice } from './encoded-twice.js';
import {
  dittoFault,
  errorTextFault,
  isCodeTurnedDate,
  isCodeTurnedFloat,
  isFormula,
  isWholeDate,
  lostDigitsFault,
} from './spreadsheet-damage.js';

export interface Warner {
  warn(warning: Remark, summary: string): void;
}

/** Words, and codes such as `BK-R89B-48`, which nothing below could object to. */
const plainlyText = /^(?![A-Za-z]{3,4}[- ]\d\d$|\d{1,4}[-/]|\d[\d,]*[Ee][+\d-])\w[\w ,/()'+-]*$/;

/** Reads a cell of a text field, and looks for what other programs do to text on its way here. */
export class TextReader {
  /** Programs write JSON and forms, so their text is what was meant. It may only have been damaged before. */
  #isTable: boolean;
  #repairsEncoding: boolean;
  #decodesEntities: boolean;
  /** The fields by which a product or a lookup is found. */
  #keyFields: Set<Field>;

  constructor(
    source: Source,
    private readonly reading: Reading,
  ) {
    const asked = reading.options.text === 'repair';
    this.#isTable = source.header !== undefined;
    // An export holds what is stored, and sending it back must change nothing.
    this.#repairsEncoding = asked || (this.#isTable && !isOwnExport(source));
    this.#decodesEntities = asked;
    const matches = tablesFrom(reading.model.product).flatMap(({ match }) => match);
    this.#keyFields = new Set(matches.flatMap(({ fields }) => fields));
  }

  read(field: Field, written: string, row: Warner): string | Fault {
    if (plainlyText.test(written)) return written;
    if (this.reading.options.text === 'literal') return characterFault(written) ?? unifyLineEnds(written);

    const warn = (code: string, finding: string, advice: string): void =>
      row.warn(
        { field: field.label, code, message: `${field.label} ${quote(written)} ${finding}. ${advice}` },
        `In some rows, ${field.label} ${finding}. ${advice}`,
      );
    const text = unifyLineEnds(this.#withoutEntities(this.#decoded(written, warn), warn));
    const lostDigits = lostDigitsFault(text);
    const fault = textFault(text) ?? (this.#isTable ? (lostDigits ?? dittoFault(text)) : undefined);
    if (fault) return fault;

    const isKey = this.#keyFields.has(field);
    const retype = 'If a spreadsheet made it of a code, format the column as text and enter it again.';
    if (lostDigits || (isKey && isCodeTurnedFloat(text)))
      warn('looks_like_number', 'looks like a number', retype);
    if (isCodeTurnedDate(text) || ((isKey || field.label === 'size') && isWholeDate(text)))
      warn('looks_like_date', 'looks like a date', retype);
    if (this.#isTable && isFormula(text))
      warn(
        'looks_like_formula',
        'is a formula, and was stored as text',
        'Save the values, not the formulas.',
      );
    const hidden = isKey && hiddenCharacterIn(text);
    if (hidden)
      warn(
        'invisible_character',
        `holds the invisible character ${hidden}`,
        'It differs from the same text with a plain space, or with none.',
      );
    return text;
  }

  #decoded(text: string, warn: Warn): string {
    if (!looksEncodedTwice(text)) return text;
    const repaired = decodeAgain(text);
    if (repaired === undefined || !this.#repairsEncoding) {
      const advice = repaired ? 'The option text=repair mends it.' : 'Too much is lost to mend it.';
      warn('garbled', 'looks like UTF-8 that was read in another encoding', advice);
      return text;
    }
    warn(
      'repaired',
      'was UTF-8 that had been read in another encoding, and was repaired',
      'The option text=literal keeps it.',
    );
    return trimEdges(repaired);
  }

  #withoutEntities(text: string, warn: Warn): string {
    // Beside tags, entities are part of the markup.
    if (!text.includes('&') || /<\/?[a-z][^<>]*>/i.test(text)) return text;
    const decoded = decodeHTMLStrict(text);
    if (this.#decodesEntities) return trimEdges(decoded);
    if (decoded !== text)
      warn('html_entities', 'holds HTML entities, which were kept', 'The option text=repair decodes them.');
    return text;
  }
}

type Warn = (code: string, finding: string, advice: string) => void;

function characterFault(text: string): Fault | undefined {
  if (text.includes('\ufffd') || !text.isWellFormed()) {
    return new Fault(
      'bad_encoding',
      'has a damaged character. Save the file as UTF-8, or set the encoding option',
    );
  }
  return /[^\P{Cc}\t\n\r]|\p{Noncharacter_Code_Point}/u.test(text)
    ? new Fault('invalid', 'holds a control character')
    : undefined;
}

export function textFault(text: string): Fault | undefined {
  return characterFault(text) ?? errorTextFault(text);
}

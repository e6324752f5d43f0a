import { fitField } from '../../mapping/field.js';
import type { Field } from '../../mapping/field.js';
import { dateReadings } from '../../values/dates.js';
import { Fault } from '../../values/faults.js';
import { numberReadings } from '../../values/numbers.js';
import type { Value } from '../../values/value-type.js';
import { cellText } from '../cell-text.js';
import { unifyLineEnds } from '../formats/text.js';
import { limits } from '../limits.js';
import { BrokenCell, DateCell, NumberCell, isRecord } from '../source.js';
import type { Cell } from '../source.js';
import type { Conventions } from './conventions.js';

export interface ValueContext {
  conventions: Conventions;
  rounded(field: string, text: string, value: Value): void;
}

const spreadsheetError = /^#(N\/A|REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!)$/;

/** Turns a cell that is neither blank nor null into the field's one spelling, and checks the field's rules. */
export function readValue(field: Field, cell: Cell, context: ValueContext): Value | Fault {
  if (cell instanceof BrokenCell) return new Fault('invalid', cell.reason);
  if (Array.isArray(cell) || isRecord(cell))
    return new Fault('invalid', 'must be one value, not a list or an object');
  const text = cellText(cell).trim();
  if (text.length > limits.cellLength)
    return new Fault('too_long', `is longer than ${limits.cellLength} characters`);
  if (cell instanceof DateCell && field.type.kind !== 'date' && field.type.kind !== 'time') {
    return new Fault(
      'invalid',
      'was turned into a date by the spreadsheet. Format the column as text and type it again',
    );
  }
  const plain = plainSpelling(field, cell, text, context.conventions);
  return plain instanceof Fault
    ? plain
    : fitField(field, plain, (value) => context.rounded(field.label, text, value));
}

/** Takes out what depends on the writer's language. What is still no number or date, the field's type refuses. */
function plainSpelling(field: Field, cell: Cell, text: string, conventions: Conventions): string | Fault {
  switch (field.choices ? 'text' : field.type.kind) {
    case 'text':
      return textFault(text) ?? unifyLineEnds(text);
    case 'date':
      return (
        conventions.choose(field, text, dateReadings(text)) ??
        new Fault('invalid', 'is not a date. Write it as 2025-04-30, or format the cell as a date')
      );
    case 'integer':
    case 'decimal':
    case 'float':
      if (/^(0|[1-9]\d{0,8})$/.test(text)) return text;
      return (
        (cell instanceof NumberCell
          ? numberReadings(cell.digits).dot
          : conventions.choose(field, text, numberReadings(text))) ?? ''
      );
    default:
      return text;
  }
}

export function textFault(text: string): Fault | undefined {
  if (text.includes('\ufffd') || !text.isWellFormed()) {
    return new Fault(
      'bad_encoding',
      'has a damaged character. Save the file as UTF-8, or set the encoding option',
    );
  }
  if (/[^\P{Cc}\t\n\r]|\p{Noncharacter_Code_Point}/u.test(text))
    return new Fault('invalid', 'holds a control character');
  return spreadsheetError.test(text) ? new Fault('invalid', 'is a spreadsheet error') : undefined;
}

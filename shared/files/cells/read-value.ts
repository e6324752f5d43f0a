import type { z } from 'zod';
import type { Value } from '../../values/field-kinds.js';
import { fields } from '../../mapping/fields.js';
import type { FieldName } from '../../mapping/fields.js';
import { cellText } from '../cell-text.js';
import { unifyLineEnds } from '../formats/text.js';
import { limits } from '../limits.js';
import { BrokenCell, DateCell, NumberCell, isRecord } from '../source.js';
import type { Cell } from '../source.js';
import type { Conventions } from './conventions.js';
import { dateReadings } from '../../values/dates.js';
import { Fault } from '../../values/faults.js';
import { numberReadings, toScale } from '../../values/numbers.js';

export interface ValueContext {
  conventions: Conventions;
  rounded(field: FieldName, text: string, value: string): void;
}

const yes = /^(1|1\.0+|true|t|yes|y|x|on|ja|oui|s[ií]|wahr|vrai|✓|✔)$/i;
const no = /^(0|0\.0+|false|f|no|n|off|nein|non|falsch|faux)$/i;
const spreadsheetError = /^#(N\/A|REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!)$/;

/** Turns a cell that is neither blank nor null into the field's stored spelling, and checks the field's rule. */
export function readValue(field: FieldName, cell: Cell, context: ValueContext): NonNullable<Value> | Fault {
  const value = normalise(field, cell, context);
  if (value instanceof Fault) return value;
  const issue = fields[field].type.rule.safeParse(value).error?.issues[0];
  return issue ? new Fault(codeOf(issue), issue.message) : value;
}

function codeOf(issue: z.core.$ZodIssue): string {
  if (issue.code === 'custom') return String(issue.params?.code);
  return issue.code === 'too_big' || issue.code === 'too_small' ? 'out_of_range' : 'invalid';
}

function normalise(field: FieldName, cell: Cell, context: ValueContext): NonNullable<Value> | Fault {
  if (cell instanceof BrokenCell) return new Fault('invalid', cell.reason);
  if (Array.isArray(cell) || isRecord(cell))
    return new Fault('invalid', 'must be one value, not a list or an object');
  const { kind, spellings = {} } = fields[field].type;
  const text = cellText(cell).trim();
  if (text.length > limits.cellLength)
    return new Fault('too_long', `is longer than ${limits.cellLength} characters`);
  if (cell instanceof DateCell && kind !== 'date') {
    return new Fault(
      'invalid',
      'was turned into a date by the spreadsheet. Format the column as text and type it again',
    );
  }

  switch (kind) {
    case 'text':
      return textFault(text) ?? (field === 'shelf' && /^n\/a$/i.test(text) ? 'N/A' : unifyLineEnds(text));
    case 'code': {
      const word = text.toLowerCase().replace(/\.$/, '');
      return (
        textFault(text) ??
        (Object.hasOwn(spellings, word) ? spellings[word] : undefined) ??
        text.toUpperCase()
      );
    }
    case 'flag':
      return (
        yes.test(text) ||
        (no.test(text) ? false : new Fault('invalid', 'must be yes or no, true or false, 1 or 0'))
      );
    case 'date':
      return (
        context.conventions.choose(field, text, dateReadings(text)) ??
        new Fault('invalid', 'is not a date. Write it as 2025-04-30, or format the cell as a date')
      );
    case 'integer':
      return readInteger(field, cell, text, context);
    case 'decimal':
      return readDecimal(field, cell, text, context);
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

function readInteger(field: FieldName, cell: Cell, text: string, context: ValueContext): number | Fault {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  const readings = numberReadings(cell instanceof NumberCell ? cell.digits : text);
  const plain = cell instanceof NumberCell ? readings.dot : context.conventions.choose(field, text, readings);
  if (plain instanceof Fault) return plain;
  return plain === undefined || /\.\d*[1-9]/.test(plain)
    ? new Fault('invalid', 'must be a whole number')
    : Number(plain);
}

function readDecimal(field: FieldName, cell: Cell, text: string, context: ValueContext): string | Fault {
  const plain =
    cell instanceof NumberCell
      ? numberReadings(cell.digits).dot
      : context.conventions.choose(field, text, numberReadings(text));
  if (plain instanceof Fault) return plain;
  if (plain === undefined) return new Fault('invalid', 'is not a number such as 1234.50');
  const { value, rounded } = toScale(plain, fields[field].type.scale ?? 0);
  if (rounded) context.rounded(field, text, value);
  return value;
}

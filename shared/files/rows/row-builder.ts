import type { Field } from '../../mapping/field.js';
import { quote } from '../../problem.js';
import type { Value } from '../../values/value-type.js';
import type { Remark, Row } from '../../mapping/row.js';
import { cellText } from '../cell-text.js';
import type { Reading } from '../reading.js';
import { isBlank } from '../source.js';
import type { Cell } from '../source.js';
import type { Conventions } from '../cells/conventions.js';
import { Fault } from '../../values/faults.js';
import { readValue, saysNothing } from '../cells/read-value.js';
import type { TextReader } from '../cells/text-reader.js';
import type { ValueContext } from '../cells/read-value.js';

/** A row while it is read. It gathers every error, so that one round of corrections is enough. */
export class RowBuilder implements ValueContext {
  constructor(
    readonly row: Row,
    readonly reading: Reading,
    readonly conventions: Conventions,
    readonly texts: TextReader,
  ) {}

  /** Undefined for a blank cell and for a wrong one, whose error is noted. */
  read(field: Field, cell: Cell): Value | undefined {
    if (cell === null) return null;
    if (isBlank(cell)) return undefined;
    const value = readValue(field, cell, this);
    if (!(value instanceof Fault)) return value;
    if (!this.isEmpty(field, cell)) this.fault(field.label, cellText(cell), value);
    return undefined;
  }

  /** `N/A` and `-` are empty too, where a number, a date or a flag is optional. In text they are text. */
  isEmpty(field: Field, cell: Cell): boolean {
    if (isBlank(cell)) return true;
    if (typeof cell !== 'string' || field.type.kind === 'text' || field.choices) return false;
    return saysNothing(cell) && !this.isRequired(field);
  }

  isRequired(field: Field): boolean {
    return this.reading.model.requirements.some((fields) => fields.includes(field));
  }

  fault(field: string, text: string, { code, message }: Fault): void {
    this.reject({ field, code, message: `${field} ${quote(text)} ${message}.` });
  }

  reject(error: Remark): void {
    (this.row.errors ??= []).push(error);
  }

  hasErrorIn(field: string | null): boolean {
    return this.row.errors?.some((error) => error.field === field) ?? false;
  }

  /** `summary` goes to the import, so that nobody has to page through the rows to learn of it. */
  warn(warning: Remark, summary: string): void {
    (this.row.warnings ??= []).push(warning);
    this.reading.warn(summary);
  }

  rounded(field: string, text: string, value: Value): void {
    this.warn(
      { field, code: 'rounded', message: `${field} ${quote(text)} was rounded to ${value}.` },
      `Some values of ${field} are more exact than can be stored, and were rounded. Their rows say how.`,
    );
  }
}

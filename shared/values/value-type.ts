import type { Fault } from './faults.js';

/** A value in its one spelling: decimals as fixed-point text, dates as ISO 8601 in UTC, bytes as base64. */
export type Value = string | number | boolean | null;

/** A row's key: a number for `int` and smaller, and text for everything else. */
export type Id = string | number;

export type Kind = 'text' | 'integer' | 'decimal' | 'float' | 'flag' | 'date' | 'time' | 'guid' | 'binary';

/** What a column can hold. */
export interface ValueType {
  kind: Kind;
  /** How the API shows it, as JSON Schema. */
  shown: Record<string, unknown>;
  /** Characters of a text, or bytes. */
  maxLength?: number;
  /** Of a whole number. */
  range?: [min: bigint, max: bigint];
  /**
   * Checks a value in its plain spelling: a number with a dot, a date in ISO 8601.
   * `onRounded` hears of digits that the column cannot keep.
   */
  fit(plain: string, onRounded?: (value: Value) => void): NonNullable<Value> | Fault;
  /** Other programs write to the same tables, so this takes whatever is there. */
  fromStored(text: string): NonNullable<Value>;
  /** Values with the same folded form are certainly equal for the database. Others still might be. */
  fold(value: NonNullable<Value>): string;
}

export function isNumeric(kind: Kind | undefined): boolean {
  return kind === 'integer' || kind === 'decimal' || kind === 'float';
}

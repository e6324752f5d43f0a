import { Fault } from '../values/faults.js';
import { fold } from '../values/fold.js';
import type { Value, ValueType } from '../values/value-type.js';
import type { ColumnWords } from './file-schema.js';

/** An input's values by field. A missing key was not sent, and `null` asks to clear the field. */
export interface Values {
  [field: string]: Value | Values[] | undefined;
}

/** The one field of a list whose items are plain values. */
export const itemItself = '.';

export interface Field {
  /** Its key among the values. */
  name: string;
  /** Its name among all fields, as in a table's header or in an error. */
  label: string;
  type: ValueType;
  /** The types of further columns that it fills. */
  otherTypes: ValueType[];
  sqlType: string;
  words: ColumnWords;
  /** What is stored for each word of `values`. */
  choices?: Map<string, NonNullable<Value>>;
  pattern?: RegExp;
  /** Column names that mean it, with how many tables they lie from its own. */
  columnNames: { name: string; distance: number }[];
  /** Names a row of a tree, as in `Bikes > Road`. */
  isPath: boolean;
  /** Names a row by its key, and is not read back. */
  isInputOnly: boolean;
  /** A stored product always has it. */
  isAlwaysSet: boolean;
}

export interface FieldScope {
  fields: Map<string, Field>;
  lists: Map<string, ListField>;
  /** A new row needs one field of each of these. */
  requirements: Field[][];
}

export interface ListField extends FieldScope {
  name: string;
  label: string;
  /** Set when the items are plain values. */
  scalar?: Field;
  /** A list that is sent takes the place of the stored one. */
  replaces: boolean;
  /** The fields that tell its items apart. */
  identity: Field[];
}

export function valueIn(values: Values, name: string): Value | undefined {
  return values[name] as Value | undefined;
}

export function itemsIn(values: Values, name: string): Values[] | null | undefined {
  return values[name] as Values[] | null | undefined;
}

export function isSet<Item>(value: Item): value is NonNullable<Item> {
  return value !== undefined && value !== null;
}

export function pathLevels(path: string): string[] {
  return path.split('>').map((level) => level.trim());
}

export function joinPath(levels: string[]): string {
  return levels.join(' > ');
}

/** Equal for values that are certainly the same to the database. */
export function foldedValues(fields: Field[], values: Values): string {
  const [only] = fields;
  if (only && fields.length === 1) return foldedValue(only, values);
  return fields.map((field) => foldedValue(field, values)).join('\0');
}

function foldedValue({ name, type, choices }: Field, values: Values): string {
  const value = valueIn(values, name);
  if (!isSet(value)) return '';
  return choices ? String(value) : type.fold(value);
}

/** The values of some fields, for a message. */
export function describeValues(fields: Field[], values: Values): string {
  return fields.flatMap(({ name }) => valueIn(values, name) ?? []).join(', ');
}

/** Holds a value in its plain spelling against the field's rules. */
export function fitField(field: Field, plain: string, onRounded?: (value: Value) => void): Value | Fault {
  if (field.choices) return choose(field, field.choices, plain);
  if (field.isPath) return fitPath(field, plain);
  const { type, words, pattern } = field;
  const text = words.spellings || words.upperCase ? respell(words, plain) : plain;
  if (pattern?.test(text) === false)
    return new Fault('invalid', words.expects ? `must be ${words.expects}` : `must match ${words.pattern}`);

  const value = type.fit(text, onRounded);
  if (words.nullIf !== undefined && value === type.fit(String(words.nullIf))) return null;
  if (value instanceof Fault && value.code !== 'out_of_range') return value;
  let fault = rangeFault(field, value instanceof Fault ? text : value);
  for (const other of field.otherTypes) fault ??= faultIn(other.fit(text));
  return fault ?? value;
}

function faultIn(fitted: Value | Fault): Fault | undefined {
  return fitted instanceof Fault ? fitted : undefined;
}

function respell({ spellings = {}, upperCase }: ColumnWords, text: string): string {
  const wanted = text.toLowerCase().replace(/\.$/, '');
  const word = Object.keys(spellings).find((each) => each.toLowerCase() === wanted);
  return (word && spellings[word]) ?? (upperCase ? text.toUpperCase() : text);
}

function rangeFault({ type, words }: Field, value: Value): Fault | undefined {
  if (words.min === undefined && words.max === undefined) return undefined;
  const { min = -Infinity, max = Infinity } = words;
  if (!(Number(value) < min || Number(value) > max)) return undefined;
  if (type.range)
    return new Fault(
      'out_of_range',
      `must be from ${words.min ?? type.range[0]} to ${words.max ?? type.range[1]}`,
    );
  if (Number(value) > max) return new Fault('out_of_range', `must be at most ${max}`);
  return new Fault('out_of_range', min === 0 ? 'must not be negative' : `must be at least ${min}`);
}

function fitPath({ type }: Field, path: string): string | Fault {
  const levels = pathLevels(path).map((level) =>
    level ? type.fit(level) : new Fault('invalid', 'has an empty level'),
  );
  return levels.find((level) => level instanceof Fault) ?? joinPath(levels as string[]);
}

/** A stored value passes for its word, so that rows which were read with plain SQL can be sent. */
function choose(field: Field, choices: NonNullable<Field['choices']>, text: string): Value | Fault {
  const wanted = fold(text).replace(/\.$/, '');
  const word = choices.has(text)
    ? text
    : [...choices.keys()].find((each) => fold(each).replace(/\.$/, '') === wanted);
  const stored = word === undefined ? field.type.fit(text) : choices.get(word);
  const shown = stored instanceof Fault || stored === undefined ? undefined : wordFor(field, stored);
  return shown ?? new Fault('invalid', `must be one of ${wordsOf(field).join(', ')}`);
}

/** Of several words for one value, the first is the one that is shown. */
export function wordFor({ choices, type }: Field, stored: NonNullable<Value>): string | undefined {
  return [...(choices ?? [])].find(([, value]) => type.fold(value) === type.fold(stored))?.[0];
}

export function wordsOf(field: Field): string[] {
  return [...new Set([...(field.choices?.values() ?? [])].flatMap((value) => wordFor(field, value) ?? []))];
}

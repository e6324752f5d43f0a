import type { ColumnWords, Constant, TableWords } from '../file-schema.js';
import type { LiveColumn, LiveTable } from '../live-table.js';
import {
  guessAuthor,
  isAuthor,
  isFlag,
  isModifiedTime,
  isRemark,
  isRowGuid,
  isSlug,
  makeStartTime,
  offValue,
} from './bookkeeping.js';
import {
  holdsText,
  isInForeignKey,
  isNumeric,
  isRequired,
  isUniqueAlone,
  keyOf,
  kindOf,
  writableColumns,
} from './column-kinds.js';
import { ownName } from './field-scope.js';
import type { FieldScope } from './field-scope.js';
import { isAutomaticKey, makeKey } from './keys.js';
import { planLookup } from './lookup-plan.js';
import type { LookupPlan } from './lookup-plan.js';
import { namedLookup } from './lookups.js';
import { nounsOf } from './nouns.js';
import type { PhotoParts } from './photo-columns.js';
import type { Schema } from './references.js';
import { packWords, taxRateWords } from './vocabulary.js';
import type { KnownFields } from './well-known.js';
import { camelCase, wordsOf } from './words.js';

/** No product has this many texts that are never blank, so such a table writes '' for "none". */
const manyRequiredTexts = 6;

/** A table whose row is described by the input: the product's, one that extends it, or a list's. */
export interface InputTable {
  schema: Schema;
  scope: FieldScope;
  table: LiveTable;
  /** The product's table. */
  root: LiveTable;
  known: KnownFields;
  photos?: PhotoParts;
  /** Filled by `via` or `where`. */
  skipped?: LiveColumn[];
  /** The row is written with every product, so it must not make the input say more. */
  isExtension?: boolean;
}

export function mapInputColumns(input: InputTable): TableWords['columns'] {
  const columns = writableColumns(input.table).filter(
    (column) => kindOf(column) !== 'unsupported' && !input.skipped?.includes(column),
  );
  // The plainest names go to well-known fields, then to the table's own columns, and last to nested lookups.
  const turnOf = (column: LiveColumn): number => {
    if (input.known.has(column)) return 0;
    const plan = planFor(input, column);
    if (!plan) return 1;
    return plan.nested.length > 0 ? 3 : 2;
  };
  const mapped = new Map<LiveColumn, ColumnWords | undefined>();
  let nameField: string | undefined;
  for (const column of columns.toSorted((a, b) => turnOf(a) - turnOf(b))) {
    const words = mapColumn(input, column, nameField);
    if (input.known.get(column) === 'name') nameField = words?.field;
    mapped.set(column, words);
  }
  return Object.fromEntries(
    columns.flatMap((column) => {
      const words = mapped.get(column);
      return words ? [[column.name, shorten(words)]] : [];
    }),
  );
}

function shorten(words: ColumnWords): string | ColumnWords {
  return words.field !== undefined && Object.keys(words).length === 1 ? words.field : words;
}

function planFor({ schema, table, root, known }: InputTable, column: LiveColumn): LookupPlan | undefined {
  const reference = schema.referenceIn(table, column);
  if (!reference || column === keyOf(table) || (isAuthor(column) && kindOf(column) === 'integer'))
    return undefined;
  // Without a foreign key, a column that cannot be NULL tends to hold 0 for "none", which no lookup would find.
  const mayHoldZero = reference.isImplied && !column.isNullable;
  const isLocation = known.get(column) === 'location';
  const identifiesItem = table !== root && (table.primaryKey.includes(column.name) || isLocation);
  if (mayHoldZero && !identifiesItem) return undefined;
  return planLookup(schema, reference.target, [...new Set([root, table])], { hasOneField: isLocation });
}

function mapColumn(input: InputTable, column: LiveColumn, nameField?: string): ColumnWords | undefined {
  const { schema, scope, table } = input;
  if (column === keyOf(table)) return mapKey(input, column);
  const photo = input.photos?.get(column);
  if (photo) return { photo };

  const plan = planFor(input, column);
  if (plan) {
    return {
      lookup: namedLookup({ schema, scope, owner: table, column, field: input.known.get(column) }, plan),
    };
  }
  if (isModifiedTime(column)) return { make: 'modified' };
  if (isRowGuid(table, column) && column.hasDefault) return undefined;

  const field = takeField(input, column);
  if (column.hasDefault) return { field };
  if (isSlug(column) && nameField !== undefined) return { field, make: 'slug', from: nameField };
  const startTime = makeStartTime(column);
  if (startTime || !isRequired(column)) return { field, ...startTime };
  if (isRowGuid(table, column) || (kindOf(column) === 'guid' && !isInForeignKey(table, column)))
    return { field, make: 'guid' };
  const fallback = guessDefault(input, column);
  return fallback === undefined ? { field } : { field, default: fallback };
}

function mapKey(input: InputTable, key: LiveColumn): ColumnWords | undefined {
  const isBorrowed = isInForeignKey(input.table, key);
  if (isAutomaticKey(key) && !isBorrowed) return undefined;
  const made = isBorrowed || input.known.has(key) ? undefined : makeKey(input.schema, input.table, key);
  // The sequence would later hand out a key that the input gave.
  if (made && (input.table !== input.root || made.make === 'sequence')) return made;
  const field = takeField(input, key);
  return { field, ...made, ...(!made && key.hasDefault && { required: true }) };
}

function takeField({ scope, table, known }: InputTable, column: LiveColumn): string {
  const qualified = camelCase([nounsOf(table).at(-1) ?? 'own', ...wordsOf(column.name)]);
  const wishes = [known.get(column), ownName(column), column === keyOf(table) ? 'id' : undefined, qualified];
  return scope.take(
    wishes.filter((wish) => wish !== undefined),
    column,
  );
}

/** What a required column gets when the input says nothing. Without it, the field is required. */
export function guessDefault(input: Omit<InputTable, 'scope'>, column: LiveColumn): Constant | undefined {
  const { table, known, isExtension } = input;
  const meaning = known.get(column);
  const author = guessAuthor(table, column);
  if (author !== undefined || isInForeignKey(table, column)) return author;
  if (isUniqueAlone(table, column) || table.primaryKey.includes(column.name)) return undefined;
  if (meaning === 'name' || meaning === 'location' || (meaning === 'listPrice' && !isExtension))
    return undefined;
  // It may be the price under a name that we do not know, and nothing should be free by mistake.
  const hasPrice = [...known.values()].includes('listPrice');
  if (column.type.endsWith('money') && !hasPrice && !isExtension) return undefined;

  if (isFlag(column)) return offValue(column);
  if (isNumeric(column)) return guessNumber(column, isExtension);
  if (meaning === 'shelf' && holdsText(column, 3)) return 'N/A';
  const requiredTexts = table.columns.filter((other) => holdsText(other) && isRequired(other));
  const mayBeBlank = isExtension || isRemark(column) || requiredTexts.length >= manyRequiredTexts;
  return holdsText(column) && mayBeBlank ? '' : undefined;
}

/** A product that is sold free of tax by mistake is worse than a rejected row, and a pack of 0 gets divided by. */
function guessNumber({ name }: LiveColumn, isExtension = false): number | undefined {
  if (taxRateWords.has(name) && !isExtension) return undefined;
  return packWords.appearIn(name) ? 1 : 0;
}

import type { LiveColumn, LiveTable } from '../live-table.js';
import { guessAuthor, isAuthor } from './bookkeeping.js';
import { holdsText, isRequired, isUniqueAlone, keyOf, kindOf, uniqueKeys } from './column-kinds.js';
import { nameColumnOf } from './name-column.js';
import type { Reference, Schema } from './references.js';
import { fillUnattended } from './unattended-columns.js';
import { eventWords, nestedSetWords, parentWords, peopleWords, photoWords } from './vocabulary.js';
import { productNumberColumn } from './well-known.js';
import { plain, wordsOf } from './words.js';

const maxDepth = 3;

/** How the rows of a table are found and made, before any field has a name. */
export interface LookupPlan {
  table: LiveTable;
  /** The name, or the key where there is no better. */
  foundBy: LiveColumn;
  tree?: LiveColumn;
  nested: { column: LiveColumn; plan: LookupPlan; isInMatch: boolean }[];
  creates: boolean;
}

interface Room {
  /** False for an item that is one text. */
  mayNest?: boolean;
  /** The input has one field for the row, and not one for its name and one for its key. */
  hasOneField?: boolean;
}

/** `path` holds the tables that lead here, the product's first. */
export function planLookup(
  schema: Schema,
  table: LiveTable,
  path: LiveTable[],
  { mayNest = true, hasOneField = false }: Room = {},
): LookupPlan {
  const foundBy =
    (table === path[0] ? productNumberColumn(table) : undefined) ??
    identifyingColumn(schema, table, hasOneField);
  const isByKey = foundBy === keyOf(table);
  const bare: LookupPlan = { table, foundBy, nested: [], creates: false };
  if (path.includes(table) || (isByKey && !holdsText(foundBy))) return bare;

  const tree = isByKey ? undefined : parentColumn(schema, table);
  const partners = uniqueKeys(table)
    .filter((key) => key.includes(foundBy.name))
    .flat();
  const isPartner = ({ column }: Reference): boolean =>
    !isUniqueAlone(table, foundBy) && partners.includes(column.name);
  const references = mayNest && !tree && path.length < maxDepth ? schema.referencesOf(table) : [];
  const nested = references
    .filter((reference) => isRequired(reference.column) || isPartner(reference))
    .filter(
      ({ column, target }) => ![...path, table].includes(target) && guessAuthor(table, column) === undefined,
    )
    .map((reference) => ({
      column: reference.column,
      plan: planLookup(schema, reference.target, [...path, table]),
      isPartner: isPartner(reference),
    }));

  const given = [foundBy, ...(tree ? [tree] : []), ...nested.map(({ column }) => column)];
  const creates =
    mayCreateIn(table) &&
    nested.every(({ plan, isPartner }) => plan.creates || isPartner) &&
    fillUnattended(schema, table, given, foundBy.name).missing.length === 0;
  // Two artists may each have an album of one title, unless an index says otherwise.
  const nameSuffices = isUniqueAlone(table, foundBy);
  return {
    ...bare,
    tree,
    creates,
    nested: nested
      .filter(({ isPartner }) => creates || isPartner)
      .map(({ column, plan }) => ({ column, plan, isInMatch: !nameSuffices && !column.isNullable })),
  };
}

/** A text key such as a unit's code is what people type, so it gives way only to a name that can stand beside it. */
function identifyingColumn(schema: Schema, table: LiveTable, hasOneField: boolean): LiveColumn {
  const key = keyOf(table);
  if (!key) throw new Error(`${table.name} has no key, so nothing can refer to it.`);
  const name = nameColumnOf(schema, table);
  const isCode = holdsText(key) && !/^id|id$/.test(plain(key.name));
  return !name || (isCode && (hasOneField || !isRequired(name))) ? key : name;
}

function parentColumn(schema: Schema, table: LiveTable): LiveColumn | undefined {
  const key = keyOf(table);
  const toItself = schema
    .referencesOf(table)
    .filter(({ column, target }) => target === table && column !== key && !isAuthor(column))
    .map(({ column }) => column);
  const isParent = (column: LiveColumn): boolean => parentWords.appearWithin(column.name);
  const undeclared = table.columns.filter(
    (column) => key && column !== key && kindOf(column) === kindOf(key) && !schema.referenceIn(table, column),
  );
  // A root has no parent, which a foreign key allows only as NULL.
  const declared = toItself.filter((column) => column.isNullable);
  return declared.find(isParent) ?? (declared.length === 1 ? declared[0] : undeclared.find(isParent));
}

/** A typing error in a product must not make a user or an order, nor a node that a nested set does not count. */
function mayCreateIn(table: LiveTable): boolean {
  const noun = wordsOf(table.name).at(-1) ?? '';
  const isOffLimits = [peopleWords, eventWords, photoWords].some((terms) => terms.appearIn(noun));
  return !isOffLimits && table.columns.filter(({ name }) => nestedSetWords.appearIn(name)).length < 2;
}

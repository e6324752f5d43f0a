import type { LookupWords, TableWords } from '../file-schema.js';
import type { LiveColumn, LiveTable } from '../live-table.js';
import { holdsText, keyOf } from './column-kinds.js';
import { ownName } from './field-scope.js';
import type { FieldScope } from './field-scope.js';
import type { LookupPlan } from './lookup-plan.js';
import { thingOf, withoutOwner } from './nouns.js';
import type { Schema } from './references.js';
import { fillUnattended } from './unattended-columns.js';
import { camelCase, singular, wordsOf } from './words.js';

/** A foreign key column, and where its fields go. */
export interface LookupSite {
  schema: Schema;
  scope: FieldScope;
  owner: LiveTable;
  column: LiveColumn;
  /** The well-known name of the field, if the lookup has one. */
  field?: string;
  /** Of a nested lookup, the field of the one around it. */
  outerField?: string;
}

/** What a foreign key's row is to its owner: `ProductCategoryID` gives `category`. */
export function roleOf(owner: LiveTable, column: LiveColumn, target: LiveTable): string[] {
  const thing = thingOf(column.name);
  const role = withoutOwner(thing.length > 0 ? thing : wordsOf(singular(target.name)), owner);
  return role.join(' ') === 'sub category' ? ['subcategory'] : role;
}

/** The row is found by the thing's name, and by its key under the header that a plain SELECT gives. */
export function namedLookup(site: LookupSite, plan: LookupPlan): LookupWords {
  const { scope, owner, column } = site;
  const role = roleOf(owner, column, plan.table);
  const inOuter = site.outerField === undefined ? undefined : [...wordsOf(site.outerField), ...role];
  const keyNames = [ownName(column), camelCase([...(inOuter ?? role), inOuter ? 'id' : 'key'])];
  const knownField = site.field === undefined ? undefined : scope.take([site.field], column);

  if (plan.foundBy === keyOf(plan.table)) {
    return lookupWords(site, plan, knownField ?? scope.take(keyNames, column));
  }
  const keyField = scope.take(keyNames, column);
  const names = [role, inOuter ?? [...role, 'name'], [...thingOf(column.name), 'name']].map(camelCase);
  const field = knownField ?? scope.take(names);
  return { ...lookupWords(site, plan, field), keyField };
}

export function lookupWords(site: LookupSite, plan: LookupPlan, field: string): LookupWords {
  const { table, foundBy, tree, nested, creates } = plan;
  const columns: TableWords['columns'] = { [foundBy.name]: field };
  for (const { column, plan: inner } of nested) {
    columns[column.name] = {
      lookup: namedLookup({ ...site, owner: table, column, field: undefined, outerField: field }, inner),
    };
  }
  const given = [foundBy, ...(tree ? [tree] : []), ...nested.map(({ column }) => column)];
  if (creates) Object.assign(columns, fillUnattended(site.schema, table, given, field).columns);

  const partners = nested.filter(({ isInMatch }) => isInMatch).map(({ column }) => column.name);
  return {
    table: site.schema.nameOf(table),
    match: partners.length > 0 ? [[foundBy.name, ...partners]] : [foundBy.name],
    ...(tree && { tree: tree.name }),
    ...(creates && { create: true }),
    columns,
  };
}

export function isFoundByNumber({ table, foundBy }: LookupPlan): boolean {
  return foundBy === keyOf(table) && !holdsText(foundBy);
}

import { columnTypes } from './column-types.js';
import { lookupChoices } from './random-rows.js';

export const tenants = { own: 7, other: 8 };
const aliasTypes = columnTypes.filter(({ alias }) => alias);

export const quote = (name) => `"${name.replaceAll('"', '""')}"`;
export const tableName = ({ name }) => `shop.${quote(name)}`;

/** What T-SQL tables share. It can go only once they have. */
export const sharedObjects = {
  drop: [
    'DROP SEQUENCE IF EXISTS shop.Numbers',
    ...aliasTypes.map(({ alias }) => `DROP TYPE IF EXISTS ${alias}`),
  ],
  create: [
    'CREATE SEQUENCE shop.Numbers AS int START WITH 100 INCREMENT BY 3',
    ...aliasTypes.map(({ alias, sql }) => `CREATE TYPE ${alias} FROM ${sql}`),
  ],
};

/** Creates the tables, and fills the lookups to which the service may not add. */
export function statementsFor({ engine, tables }) {
  const seeded = tables.flatMap(({ lookups }) => lookups).filter(({ creates }) => !creates);
  return [
    ...(engine === 'sqlite' ? [] : [...sharedObjects.drop, ...sharedObjects.create]),
    ...tables.flatMap((table) => createTable(table, engine)),
    ...seeded.map(({ table }) => seedTable(table)),
  ];
}

function typeName({ alias, sql }, engine) {
  return engine === 'sqlite' ? sql : (alias ?? sql);
}

function createTable(table, engine) {
  const { key, kind, label, tenant, parent, via, position } = table;
  const reference = (name, target, isRequired) =>
    `${quote(name)} ${target.key.type.sql} ${isRequired ? 'NOT NULL' : 'NULL'}` +
    (table.hasForeignKeys ? ` REFERENCES ${tableName(target)} (${quote(target.key.name)})` : '');
  const identifying = [tenant, parent, via, ...table.match].filter(Boolean).map(quote).join(', ');

  const parts = [
    key && keyDefinition(table, engine),
    tenant && `${quote(tenant)} int NOT NULL`,
    parent && reference(parent, table, false),
    via && reference(via, table.owner, true),
    position && `${quote(position)} int NOT NULL`,
    label && label !== key && columnDefinition(label, engine),
    ...table.columns.map((column) => columnDefinition(column, engine)),
    ...table.lookups.map((lookup) => reference(lookup.name, lookup.table, lookup.isRequired)),
    table.isUnique && !kind?.isGiven && `${key ? 'UNIQUE' : 'PRIMARY KEY'} (${identifying})`,
  ];
  const create = `CREATE TABLE ${tableName(table)} (${parts.filter(Boolean).join(', ')})`;
  if (engine !== 'sqlite' || !kind?.seed) return [create];
  return [create, `INSERT INTO sqlite_sequence VALUES ('${table.name.replaceAll("'", "''")}', ${kind.seed})`];
}

function keyDefinition({ key, kind }, engine) {
  if (engine === 'sqlite' && kind.sqlite === 'rowid')
    return `${quote(key.name)} INTEGER PRIMARY KEY AUTOINCREMENT`;
  return `${quote(key.name)} ${key.type.sql} ${engine === 'sqlite' ? '' : kind.tsql} NOT NULL PRIMARY KEY`;
}

function columnDefinition({ name, type, presence, fallback }, engine) {
  const definition = `${quote(name)} ${typeName(type, engine)} ${presence === 'nullable' ? 'NULL' : 'NOT NULL'}`;
  return presence === 'columnDefault' ? `${definition} DEFAULT ${type.literal(fallback)}` : definition;
}

function seedTable(table) {
  const { key, label, parent, tenant } = table;
  const choices = lookupChoices(table);
  const rows = [];
  for (const owner of tenant ? Object.values(tenants) : [undefined]) {
    const keys = new Map();
    for (const choice of choices) {
      const levels = parent ? choice.split(' > ') : [choice];
      keys.set(choice, key.type.literal(key.type.nth(rows.length)));
      const parentKey = keys.get(levels.slice(0, -1).join(' > ')) ?? 'NULL';
      rows.push([keys.get(choice), label.type.literal(levels.at(-1)), parent && parentKey, owner]);
    }
  }
  const names = [key.name, label.name, parent, tenant].filter(Boolean).map(quote);
  const values = rows.map((cells) => `(${cells.filter(Boolean).join(', ')})`);
  return `INSERT INTO ${tableName(table)} (${names.join(', ')}) VALUES ${values.join(', ')}`;
}

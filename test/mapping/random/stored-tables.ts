import { int } from './column-types.js';
import { inStoredOrder } from './expected-values.js';
import { nothingIn } from './random-schema.js';
import { quote, tableName } from './statements.js';

/** Reads all of a schema's tables with plain SQL. */
export async function readTables(world, { engine, tables }) {
  const rows = new Map();
  for (const table of tables) {
    const columns = columnsOf(table);
    const selected = columns.map((column, index) => `${readable(column, engine)} AS c${index}`);
    const records = await world.rows(`SELECT ${selected.join(', ')} FROM ${tableName(table)}`);
    const toRow = (record) =>
      Object.fromEntries(
        columns.map(({ name, type }, index) => {
          const cell = record[`c${index}`];
          return [name, cell === null ? null : type.plain(cell)];
        }),
      );
    rows.set(table, records.map(toRow));
  }
  return new StoredTables(rows);
}

function columnsOf({ key, label, tenant, position, parent, via, owner, columns, lookups }) {
  return [
    key,
    label,
    tenant && { name: tenant, type: int },
    position && { name: position, type: int },
    parent && { name: parent, type: key.type },
    via && { name: via, type: owner.key.type },
    ...columns,
    ...lookups.map(({ name, table }) => ({ name, type: table.key.type })),
  ].filter(Boolean);
}

function readable({ name, type }, engine) {
  if (engine !== 'sqlite') return type.read(quote(name));
  return type.isFloat || type.isBinary ? quote(name) : `CAST(${quote(name)} AS TEXT)`;
}

class StoredTables {
  constructor(rows) {
    this.rows = rows;
  }

  /** Throws unless the row is there, and is the tenant's. */
  row(table, key, tenant) {
    const row = this.rows.get(table).find((each) => each[table.key.name] === String(key));
    if (!row) throw new Error(`${table.name} has no row with the key ${key}.`);
    return ownedBy(tenant, table, row);
  }

  /** In the shape of `expectedValues`. */
  values(table, row, tenant) {
    const values = {};
    if (table.label) values[table.label.field] = this.#label(table, row, tenant);
    for (const { name, field } of table.columns) values[field] = row[name];
    for (const { name, table: target } of table.lookups) {
      const referred = row[name] === null ? undefined : this.row(target, row[name], tenant);
      Object.assign(values, referred ? this.values(target, referred, tenant) : nothingIn(target));
    }
    for (const child of table.children) {
      const own = this.rows.get(child).filter((each) => each[child.via] === row[table.key.name]);
      if (child.position) own.sort((one, other) => one[child.position] - other[child.position]);
      const items = own.map((each) => this.values(child, ownedBy(tenant, child, each), tenant));
      if (child.each) values[child.each] = inStoredOrder(child, items);
      else values[child.name] = items[0];
    }
    return values;
  }

  #label(table, row, tenant) {
    const name = row[table.label.name];
    if (!table.parent || row[table.parent] === null) return name;
    return `${this.#label(table, this.row(table, row[table.parent], tenant), tenant)} > ${name}`;
  }

  /** Rows that are there twice, share a position, or have lost their owner. */
  strayRows() {
    return [...this.rows].flatMap(([table, rows]) => {
      const { tenant, parent, via, match, position, owner } = table;
      const repeats = (names) => (row, index) =>
        rows.findIndex((other) => names.every((name) => other[name] === row[name])) < index;
      const isOrphan = (row) => !this.rows.get(owner).some((each) => each[owner.key.name] === row[via]);
      return [
        ...rows.filter(repeats([tenant, parent, via, ...match].filter(Boolean))),
        ...(position ? rows.filter(repeats([via, position])) : []),
        ...(owner ? rows.filter(isOrphan) : []),
      ].map((row) => ({ table: table.name, row }));
    });
  }
}

function ownedBy(tenant, table, row) {
  if (!table.tenant || row[table.tenant] === String(tenant)) return row;
  throw new Error(`A row of ${table.name} belongs to tenant ${row[table.tenant]}, not to ${tenant}.`);
}

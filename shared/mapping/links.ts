import { isLiveTable, isSameName } from './live-table.js';
import type { LiveTable, LiveTables } from './live-table.js';
import { isLookup, tablesFrom } from './model.js';
import type { Column, Fixed, MappedTable, Model, Table } from './model.js';
import { keepableColumn } from './whole-model.js';

/** How the rows of one table refer to those of another. */
export interface Link {
  from: Table;
  /** The rows of `from` that it holds for. */
  where: Fixed[];
  columns: Column[];
  to: Table;
  targets: Column[];
  /** By a foreign key. Otherwise only the mapping tells of it. */
  isDeclared: boolean;
}

/** A column that the mapping fills with the key of another row. */
interface MappedLink {
  from: MappedTable;
  column: Column;
  to: MappedTable;
  isOwner: boolean;
}

function mappedLinks({ product }: Model): MappedLink[] {
  return tablesFrom(product).flatMap((mapped) => [
    ...mapped.children.map((child) => ({ from: child, column: child.via, to: mapped, isOwner: true })),
    ...mapped.bindings.flatMap(({ column, lookup }) =>
      lookup ? { from: mapped, column, to: lookup, isOwner: false } : [],
    ),
    ...(isLookup(mapped) && mapped.tree
      ? [{ from: mapped, column: mapped.tree.parent, to: mapped, isOwner: false }]
      : []),
  ]);
}

/** Its key tells its rows apart in the whole table, and not only within its `where`. */
function hasGlobalKey({ snapshot }: Model, { table, key }: MappedTable): boolean {
  const declared = snapshot.live.tables.find((each) => isLiveTable(each, table));
  const isKeyPart = (name: string): boolean => key.some((column) => column.name === name);
  return (
    key.some(({ identity }) => identity) ||
    (declared?.unique.some((index) => index.every(isKeyPart)) ?? false)
  );
}

/** The rows among which one of its keys is unique. */
export function keySpaceOf(model: Model, mapped: MappedTable): Pick<MappedTable, 'table' | 'where'> {
  return { table: mapped.table, where: hasGlobalKey(model, mapped) ? [] : mapped.where };
}

/** All that leads to the tables of a whole model, or from them: the live foreign keys, and the mapping's own links. */
export class Links {
  readonly all: Link[];
  #mapped: MappedLink[];
  #tables: MappedTable[];

  constructor(model: Model, live: LiveTables) {
    this.#tables = tablesFrom(model.product);
    this.#mapped = mappedLinks(model);
    const declared = live.tables.flatMap((table) => this.#declaredBy(table, live));
    const undeclared = this.#mapped
      .filter(
        ({ column, to }) => !declared.some((link) => link.to === to.table && link.columns.includes(column)),
      )
      .map(({ from, column, to, isOwner }) => ({
        from: from.table,
        // Another tenant may use a lookup's row too. A child's `where` may be what says that `via` means a product.
        where: isOwner || !hasGlobalKey(model, to) ? from.where : [],
        columns: [column],
        to: to.table,
        targets: to.key,
        isDeclared: false,
      }));
    this.all = [...declared, ...undeclared];
  }

  to(table: Table): Link[] {
    return this.all.filter((link) => link.to === table);
  }

  from(table: Table): Link[] {
    return this.all.filter((link) => link.from === table);
  }

  /** The table whose key this column holds, where that is a mapped one. */
  referredBy(mapped: MappedTable, column: Column): MappedTable | undefined {
    const own = this.#mapped.find((link) => link.from === mapped && link.column === column);
    if (own) return own.to;
    const targets = this.all.flatMap(
      (link) => (link.isDeclared && link.targets[link.columns.indexOf(column)]) || [],
    );
    return this.#tables.find(({ key }) => key.length === 1 && targets.some((target) => key.includes(target)));
  }

  #declaredBy(source: LiveTable, live: LiveTables): Link[] {
    const mappedAs = (table: LiveTable): Table | undefined =>
      this.#tables.find((mapped) => isLiveTable(table, mapped.table))?.table;
    const tableOf = (table: LiveTable): Table =>
      mappedAs(table) ?? {
        ...table,
        columns: table.columns.map((column) => keepableColumn(column, live.engine)),
      };
    const columnsOf = ({ columns }: Table, names: string[]): Column[] =>
      names.flatMap((name) => columns.find((column) => isSameName(column.name, name)) ?? []);

    return source.foreignKeys.flatMap(({ columns, target, targetColumns }) => {
      const referred = live.tables.find((table) => isLiveTable(table, target));
      if (!referred || !(mappedAs(source) ?? mappedAs(referred))) return [];
      const [from, to] = [tableOf(source), tableOf(referred)];
      return {
        from,
        where: [],
        columns: columnsOf(from, columns),
        to,
        targets: columnsOf(to, targetColumns),
        isDeclared: true,
      };
    });
  }
}

import { bigint, code, columnTypes, guid, identifyingTypes, int, name } from './column-types.js';
import { keyKindsOn } from './key-kinds.js';

const oddNames = [
  ...['Order', 'Group', 'User', 'Select', 'Primary', 'Key', 'From', 'Table', 'Index', 'Values', 'Default'],
  ...[
    'Unit Price',
    'Size [cm]',
    'a]b',
    "It's",
    'say "hi"',
    'a.b',
    'Größe',
    '1st',
    '50%',
    'a,b',
    'x--y',
    '@at',
    'why?',
  ],
  // The service's own statements use these.
  ...['t', 'j', 'v1', 'Id', 'Ticket', 'Tag', 'value'],
];
const tableNames = ['Part', 'Order Line', 'Part [old]', 'a.b', "Bob's", 'say "hi"', 'Größe'];
const fieldNames = ['field', 'field', 'field', 'größe ', 'a.b ', 'x, "y" '];
const presences = ['required', 'nullable', 'nullable', 'columnDefault', 'mappingDefault'];
const typesPerProduct = 5;

/**
 * Makes a product's table with its lookups and children. The key's kind and some of the types follow from `number`,
 * so that a short row of schemas has every one.
 */
export function randomSchema(dice, engine, number) {
  const kinds = keyKindsOn(engine);
  const kind = kinds[number % kinds.length];
  // Two tenants could not both be given the same key.
  const isScoped = !kind.isGiven && dice.chance(35);
  const maker = new TableMaker(dice, kinds, isScoped);
  const dueTypes = Array.from(
    { length: typesPerProduct },
    (_, index) => columnTypes[(number * typesPerProduct + index) % columnTypes.length],
  );
  const product = maker.product(kind, dueTypes);
  return { engine, product, isScoped, tables: maker.tables };
}

class TableMaker {
  /** Each after those that it refers to. */
  tables = [];
  #count = 0;

  constructor(dice, kinds, isScoped) {
    this.dice = dice;
    this.madeKinds = kinds.filter(({ isGiven }) => !isGiven);
    this.lookupKinds = isScoped ? this.madeKinds : kinds;
    this.isScoped = isScoped;
  }

  product(kind, dueTypes) {
    const { dice } = this;
    const table = this.#table(kind, this.isScoped);
    this.#identify(table, dice.oneOf(identifyingTypes));
    for (const type of dueTypes) this.#addColumn(table, type);
    dice.times(0, 2, () => this.#addColumn(table));
    dice.times(0, 2, () => this.#addLookup(table));
    this.tables.push(table);
    dice.times(1, 3, () =>
      this.#addChild(table, dice.oneOf(['one row', 'objects', 'objects', 'values', 'links'])),
    );
    return table;
  }

  #table(kind, isScoped) {
    const { dice } = this;
    const table = {
      name: `${dice.oneOf(tableNames)}${++this.#count}`,
      freeNames: dice.someOf(oddNames, 20, 20),
      kind,
      isUnique: kind?.isUnique ?? dice.chance(50),
      hasForeignKeys: dice.chance(70),
      columns: [],
      lookups: [],
      children: [],
    };
    if (kind) table.key = { name: this.#columnName(table), type: kind.type };
    if (isScoped) table.tenant = this.#columnName(table);
    return table;
  }

  #columnName(table) {
    return this.dice.chance(50) ? table.freeNames.pop() : `Column${++this.#count}`;
  }

  #fieldName() {
    return `${this.dice.oneOf(fieldNames)}${++this.#count}`;
  }

  /** Adds the column by which rows are matched. A key that is given is that column. */
  #identify(table, type, field = this.#fieldName()) {
    const column = table.kind?.isGiven ? table.key : { name: this.#columnName(table), type };
    table.label = Object.assign(column, { field, presence: 'required' });
    table.match = [column.name];
  }

  #addColumn(table, type = this.dice.oneOf(columnTypes)) {
    const presence = this.dice.oneOf(type.literal ? presences : ['required', 'nullable']);
    const fallback = this.dice.oneOf(type.values.filter((value) => suitsDefault(type, value)));
    table.columns.push({ name: this.#columnName(table), field: this.#fieldName(), type, presence, fallback });
  }

  #addLookup(owner, { isRequired = this.dice.chance(40), isBare = false, field = undefined } = {}) {
    const { dice } = this;
    const creates = dice.chance(70);
    const isTree = dice.chance(30);
    const seededKind = { title: 'seeded', type: dice.oneOf([int, bigint, guid, code]), tsql: '', sqlite: '' };
    const kind = creates ? dice.oneOf(isTree ? this.madeKinds : this.lookupKinds) : seededKind;
    const table = this.#table(kind, this.isScoped);
    this.#identify(table, isTree ? name : dice.oneOf(identifyingTypes), field);
    if (isTree) table.parent = this.#columnName(table);
    if (creates && !isTree && !isBare) this.#extendLookup(table);
    this.tables.push(table);

    const lookup = { name: this.#columnName(owner), table, creates, isRequired };
    owner.lookups.push(lookup);
    return lookup;
  }

  #extendLookup(table) {
    const { dice } = this;
    dice.times(0, 1, () => this.#addColumn(table));
    if (!dice.chance(40)) return;
    const isInMatch = !table.kind.isGiven && dice.chance(60);
    const inner = this.#addLookup(table, { isRequired: isInMatch, isBare: dice.chance(70) });
    if (isInMatch) table.match.push(inner.name);
  }

  #addChild(owner, shape) {
    const { dice } = this;
    const kind = dice.chance(70) ? dice.oneOf(this.madeKinds) : undefined;
    const table = this.#table(kind, this.isScoped && dice.chance(50));
    Object.assign(table, { shape, owner, via: this.#columnName(table), match: [] });
    if (shape !== 'one row') this.#makeList(table);
    if (shape === 'one row' || shape === 'objects') {
      dice.times(1, 3, () => this.#addColumn(table));
      if (dice.chance(25)) this.#addLookup(table);
    }
    this.tables.push(table);
    owner.children.push(table);
    if (shape === 'objects' && kind && !owner.owner && dice.chance(25))
      this.#addChild(table, dice.oneOf(['values', 'links', 'objects']));
  }

  #makeList(table) {
    const { dice } = this;
    table.each = this.#fieldName();
    table.replaces = dice.chance(50);
    if (dice.chance(40)) table.position = this.#columnName(table);
    const field = table.shape === 'objects' ? this.#fieldName() : '.';
    if (table.shape === 'values' || (table.shape === 'objects' && dice.chance(60))) {
      this.#identify(table, dice.oneOf(identifyingTypes), field);
    } else {
      table.link = this.#addLookup(table, { isRequired: true, isBare: true, field });
      table.match = [table.link.name];
    }
  }
}

/** Babelfish itself turns the default of an `nchar` into question marks beyond Latin-1. */
function suitsDefault({ changes }, value) {
  return /^[\t\n -ÿ]{1,40}$/.test(value) && !(value in changes);
}

/** The fields of a table and of its lookups, which all stand side by side in the input. */
export function fieldsOf({ label, columns, lookups }) {
  const own = [...(label ? [label] : []), ...columns].map(({ field }) => field);
  return [...own, ...lookups.flatMap(({ table }) => fieldsOf(table))];
}

export function nothingIn(table) {
  return Object.fromEntries(fieldsOf(table).map((field) => [field, null]));
}

/** The column whose field tells the items of a list apart. */
export function itemLabelOf(list) {
  return list.label ?? list.link.table.label;
}

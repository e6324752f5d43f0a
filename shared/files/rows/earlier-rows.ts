import { describeValues, foldedValues, isSet, itemsIn } from '../../mapping/field.js';
import type { ListField, Values } from '../../mapping/field.js';
import type { Match, Model } from '../../mapping/model.js';
import type { Row } from '../../mapping/row.js';
import { describeRow, duplicateOf, findsProduct } from '../../mapping/rules.js';
import { quote } from '../../problem.js';
import { foldLoosely, isAscii } from '../../values/fold.js';
import { FirstRows, keyOf } from './first-rows.js';
import type { Key } from './first-rows.js';
import { LookupsSeen } from './lookups-seen.js';

interface Claim {
  match: Match;
  /** Tells the matches apart. */
  prefix: string;
  folded: string;
  key: Key;
  holder: number | undefined;
}

/** Settles what rows of one upload mean for each other, before they are spread over chunks that run in any order. */
export class EarlierRows {
  #hasLookalikes = false;
  #firstRows = new FirstRows();
  #looseForms?: FirstRows;
  #lines: number[] = [];
  #lookups: LookupsSeen;
  /** The lists that further rows can add to. */
  #itemLists: ListField[];
  /** All that a further row must repeat, or leave empty. */
  #detailNames: Set<string>;

  constructor(
    private readonly model: Model,
    private readonly isUpsert: boolean,
  ) {
    const lists = [...model.lists.values()];
    const matched = model.product.match.flatMap(({ fields }) => fields);
    const details = [...model.fields.values()].filter((field) => !matched.includes(field));
    this.#lookups = new LookupsSeen(model);
    this.#itemLists = lists.filter(({ scalar }) => !scalar);
    this.#detailNames = new Set(
      [...details, ...lists.filter(({ scalar }) => scalar)].map(({ name }) => name),
    );
  }

  /** What a row does may depend on earlier ones, as when the database's collation might take two as equal. */
  get needsOrder(): boolean {
    return this.#hasLookalikes || this.#lookups.needsOrder;
  }

  /** If the row repeats an earlier product, makes it a further row of that product, or a duplicate. */
  check(row: Row): Claim[] {
    this.#lines[row.row - 1] = row.line ?? 0;
    const claims: Claim[] = [];
    for (const [index, match] of this.model.product.match.entries()) {
      if (!findsProduct(match, row.values)) continue;
      // Two stored products may share a value that no index guards. Only the planner sees whether a row keeps it.
      if (this.isUpsert && claims.length > 0 && !match.isUnique) continue;
      const [prefix, folded] = [`${index}:`, foldedValues(match.fields, row.values)];
      const key = keyOf(prefix + folded);
      claims.push({ match, prefix, folded, key, holder: this.#firstRows.get(key) });
    }

    const leader = claims[0]?.holder;
    if (leader && this.#hasItems(row) && claims.every(({ holder }) => holder === leader))
      this.#follow(row, leader, claims);
    else this.#rejectDuplicates(row, claims, '');
    return claims;
  }

  /** Only a valid row takes its keys, so that a wrong row does not block its own correction further down. */
  remember(row: Row, claims: Claim[]): void {
    const leader = row.follows ?? row.row;
    for (const [list, item] of this.#itemsOf(row)) this.#firstRows.add(itemKey(leader, list, item), row.row);
    this.#lookups.note(row);
    if (row.follows) return;

    for (const claim of claims) {
      this.#noteLookalikes(claim, row.row);
      this.#firstRows.add(claim.key, row.row);
    }
    const details = this.#hasItems(row) && this.#detailsOf(row);
    if (details) this.#firstRows.add(keyOf(`details:${leader}:${details}`), row.row);
  }

  #hasItems({ values }: Row): boolean {
    return this.#itemLists.some(({ name }) => itemsIn(values, name)?.length);
  }

  #itemsOf({ values }: Row): [ListField, Values][] {
    const items: [ListField, Values][] = [];
    for (const list of this.#itemLists)
      for (const item of itemsIn(values, list.name) ?? []) items.push([list, item]);
    return items;
  }

  #follow(row: Row, leader: number, claims: Claim[]): void {
    const details = this.#detailsOf(row);
    if (details !== '' && !this.#firstRows.get(keyOf(`details:${leader}:${details}`))) {
      const item = this.#itemsOf(row)[0]?.[0].identity[0]?.label;
      const hint = ` A row for a further ${item} must repeat all the other cells, or leave them all empty.`;
      return this.#rejectDuplicates(row, claims.slice(0, 1), hint);
    }
    for (const [list, item] of this.#itemsOf(row)) {
      const earlier = this.#firstRows.get(itemKey(leader, list, item));
      if (!earlier) continue;
      const name = quote(describeValues(list.identity, item));
      const message = `This product's entry ${name} in ${list.label} is already given by ${this.#describe(earlier)}.`;
      (row.errors ??= []).push({ field: list.identity[0]?.label ?? list.label, code: 'duplicate', message });
    }
    const kept = [...claims.flatMap(({ match }) => match.fields), ...this.#itemLists].filter(({ name }) =>
      isSet(row.values[name]),
    );
    row.follows = leader;
    row.values = Object.fromEntries(kept.map(({ name }) => [name, row.values[name]]));
    delete row.photos;
  }

  #rejectDuplicates(row: Row, claims: Claim[], hint: string): void {
    for (const { match, holder } of claims) {
      if (!holder) continue;
      const error = duplicateOf(match, row.values, this.#describe(holder));
      (row.errors ??= []).push({ ...error, message: error.message + hint });
    }
  }

  #noteLookalikes({ prefix, folded, key }: Claim, row: number): void {
    if (this.#hasLookalikes) return;
    const loose = isAscii(folded) ? key : keyOf(prefix + folded.split('\0').map(foldLoosely).join('\0'));
    this.#hasLookalikes = Boolean(
      this.#looseForms?.get(loose) ?? (loose !== key && this.#firstRows.get(loose)),
    );
    if (loose !== key) (this.#looseForms ??= new FirstRows()).add(loose, row);
  }

  /** Empty if the row has none. */
  #detailsOf({ values, photos = [] }: Row): string {
    const given = Object.keys(values).filter((name) => this.#detailNames.has(name) && isSet(values[name]));
    const hashes = photos.filter(({ sought }) => !sought).map(({ hash }) => hash);
    if (given.length + hashes.length === 0) return '';
    return JSON.stringify([given.sort().map((name) => [name, values[name]]), hashes]);
  }

  #describe(row: number): string {
    return describeRow(row, this.#lines[row - 1]);
  }
}

function itemKey(leader: number, { name, identity }: ListField, item: Values): Key {
  return keyOf(`item:${leader}:${name}:${foldedValues(identity, item)}`);
}

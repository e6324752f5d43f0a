import { quote } from '../../problem.js';
import { productFieldNames, uniqueFields } from '../../mapping/fields.js';
import type { UniqueField } from '../../mapping/fields.js';
import { fold, foldLoosely, isAscii, sameName } from '../../values/fold.js';
import type { Row } from '../../mapping/row.js';
import { describeRow, duplicateOf } from '../../mapping/rules.js';
import { FirstRows, keyOf } from './first-rows.js';
import type { Key } from './first-rows.js';

interface Claim {
  field: UniqueField;
  value: string;
  key: Key;
  holder: number | undefined;
}

const detailFields = productFieldNames.filter((field) => field !== 'name' && field !== 'productNumber');
const maxRememberedSubcategories = 100_000;

/** Settles what rows of one upload mean for each other, before they are spread over chunks that run in any order. */
export class EarlierRows {
  /** Some rows differ for us but might be equal under the database's collation, so their order matters. */
  hasLookalikes = false;

  #firstRows = new FirstRows();
  #looseForms?: FirstRows;
  #lines: number[] = [];
  #categoryOf = new Map<string, string>();

  /** If the row repeats an earlier product, makes it a further stock row of that product, or a duplicate. */
  check(row: Row): Claim[] {
    this.#lines[row.row - 1] = row.line ?? 0;
    const claims: Claim[] = [];
    for (const field of uniqueFields) {
      const value = row.values[field];
      if (typeof value !== 'string') continue;
      const key = keyOf(`${field}:${fold(value)}`);
      claims.push({ field, value, key, holder: this.#firstRows.get(key) });
    }

    const leader = claims[0]?.holder;
    if (leader && row.inventory && claims.every(({ holder }) => holder === leader)) {
      this.#follow(row, leader, claims);
    } else {
      this.#rejectDuplicates(row, claims, '');
    }
    return claims;
  }

  /** Only a valid row takes its keys, so that a wrong row does not block its own correction further down. */
  remember(row: Row, claims: Claim[]): void {
    const leader = row.follows ?? row.row;
    for (const { location } of row.inventory ?? [])
      this.#firstRows.add(locationKey(leader, location), row.row);
    if (row.follows) return;

    for (const claim of claims) {
      this.#noteLookalikes(claim, row.row);
      this.#firstRows.add(claim.key, row.row);
    }
    if (row.inventory) this.#firstRows.add(keyOf(`details:${leader}:${detailsOf(row)}`), row.row);
    this.#noteCategory(row);
  }

  #follow(row: Row, leader: number, claims: Claim[]): void {
    const details = detailsOf(row);
    if (
      details !== detailsOf({ values: {} }) &&
      !this.#firstRows.get(keyOf(`details:${leader}:${details}`))
    ) {
      const hint = ' A row for a further location must repeat all the other cells, or leave them all empty.';
      return this.#rejectDuplicates(row, claims.slice(0, 1), hint);
    }
    for (const { location } of row.inventory ?? []) {
      const earlier = this.#firstRows.get(locationKey(leader, location));
      if (!earlier) continue;
      const message = `This product's stock at ${quote(location)} is already given by ${this.#describe(earlier)}.`;
      (row.errors ??= []).push({ field: 'location', code: 'duplicate', message });
    }
    row.follows = leader;
    row.values = Object.fromEntries(claims.map(({ field, value }) => [field, value]));
    delete row.photos;
  }

  #rejectDuplicates(row: Row, claims: Claim[], hint: string): void {
    for (const { field, value, holder } of claims) {
      if (!holder) continue;
      const error = duplicateOf(field, value, this.#describe(holder));
      (row.errors ??= []).push({ ...error, message: error.message + hint });
    }
  }

  #noteLookalikes({ field, value, key }: Claim, row: number): void {
    if (this.hasLookalikes) return;
    const loose = isAscii(value) ? key : keyOf(`${field}:${foldLoosely(value)}`);
    this.hasLookalikes = Boolean(
      this.#looseForms?.get(loose) ?? (loose !== key && this.#firstRows.get(loose)),
    );
    if (loose !== key) (this.#looseForms ??= new FirstRows()).add(loose, row);
  }

  #noteCategory(row: Row): void {
    const { category, subcategory } = row.values;
    if (typeof category !== 'string') return;
    const key = fold(typeof subcategory === 'string' ? subcategory : category);
    const first = this.#categoryOf.get(key);
    if (first === undefined && this.#categoryOf.size < maxRememberedSubcategories)
      this.#categoryOf.set(key, category);
    if (first !== undefined && !sameName(first, category)) row.rivalCategory = first;
  }

  #describe(row: number): string {
    return describeRow(row, this.#lines[row - 1]);
  }
}

function locationKey(leader: number, location: string): Key {
  return keyOf(`location:${leader}:${fold(location)}`);
}

function detailsOf({ values, photos }: Pick<Row, 'values' | 'photos'>): string {
  return JSON.stringify([detailFields.map((field) => values[field]), photos?.map((photo) => photo.hash)]);
}

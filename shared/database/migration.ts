/** A released migration is never edited. A change to the schema is a new one at the end of both engines' lists. */
export interface Migration {
  number: number;
  name: string;
  sql: string;
}

export function titleOf({ number, name }: Migration): string {
  return `${String(number).padStart(3, '0')} ${name}`;
}

/** Whose tables hold the products: those of the first migration, or a mapping's. */
export type Tenancy = 'built-in' | 'mapped';

/** With a mapping, no table is made outside the service's own schema. Without, nothing is made for mappings. */
const numbersFor: Record<Tenancy, number[]> = { 'built-in': [1, 2, 4], mapped: [2, 3, 4] };

const serviceTablesMadeBy: Record<number, string[]> = {
  2: ['Receipt', 'Import', 'PhotoHash', 'WriteOrder'],
  3: ['RowOrder', 'SharedImage'],
  4: ['Journal', 'KeptValue', 'Mark'],
};

export function neededFor(tenancy: Tenancy, migrations: Migration[]): Migration[] {
  return migrations.filter(({ number }) => numbersFor[tenancy].includes(number));
}

export function serviceTablesOf(migrations: Migration[]): string[] {
  return migrations.flatMap(({ number }) => serviceTablesMadeBy[number] ?? []);
}

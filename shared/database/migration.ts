/** A released migration is never edited. A change to the schema is a new one at the end of both engines' lists. */
export interface Migration {
  number: number;
  name: string;
  sql: string;
}

export function titleOf({ number, name }: Migration): string {
  return `${String(number).padStart(3, '0')} ${name}`;
}

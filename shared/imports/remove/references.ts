import { isSet } from '../../mapping/field.js';
import type { Link, Links } from '../../mapping/links.js';
import { titleOf } from '../../mapping/live-table.js';
import type { Column } from '../../mapping/model.js';
import type { StoredRow } from '../../products/stored-rows.js';
import type { Value } from '../../values/value-type.js';
import { groupBy } from '../plan/changes/inserts.js';

export interface Reference {
  from: StoredRow;
  to: StoredRow;
  link: Link;
}

/** Each wave takes statements of its own, so a long chain of rows is cut like a circle. */
const mostWavesUncut = 8;

/** The same for a row however often it was read. */
export function rowName({ mapped, key }: StoredRow): string {
  return `${titleOf(mapped.table)}\0${key}`;
}

/** A row's side of a link, as the referring columns spell it. Undefined where a part is null, which refers to nothing. */
export function linkValues(
  row: StoredRow,
  link: Link,
  side: 'columns' | 'targets',
): NonNullable<Value>[] | undefined {
  const values = link[side].map((column, at) => {
    const fixed = row.mapped.where.find((each) => each.column === column);
    const text = fixed ? fixed.value : row.textOf(column);
    return text === null ? null : link.columns[at]?.valueType.fromStored(String(text));
  });
  return values.every(isSet) ? values : undefined;
}

function foldedSide(row: StoredRow, link: Link, side: 'columns' | 'targets'): string | undefined {
  return linkValues(row, link, side)
    ?.map((value, at) => link.columns[at]?.valueType.fold(value))
    .join('\0');
}

export function referencesAmong(rows: StoredRow[], links: Links): Reference[] {
  const byTable = groupBy(rows, ({ mapped }) => mapped.table);
  return links.all.flatMap((link) => {
    const referring = (byTable.get(link.from) ?? []).filter(
      ({ mapped }) => link.where.length === 0 || mapped.where === link.where,
    );
    if (referring.length === 0) return [];
    const targets = new Map(byTable.get(link.to)?.map((row) => [foldedSide(row, link, 'targets'), row]));
    targets.delete(undefined);
    return referring.flatMap((from) => {
      const to = targets.get(foldedSide(from, link, 'columns'));
      return to ? { from, to, link } : [];
    });
  });
}

/** A null in these takes the reference away for a while. */
export function cuttingColumns({ from: { mapped }, link }: Reference): Column[] {
  const isFree = (column: Column): boolean =>
    column.isNullable && mapped.columns.includes(column) && !mapped.key.includes(column);
  return mapped.key.length > 0 ? link.columns.filter(isFree) : [];
}

/** Orders rows so that each comes before those that it refers to. Where they form a circle, some references are `cut`. */
export function inWaves(
  rows: StoredRow[],
  references: Reference[],
): { waves: StoredRow[][]; cut: Reference[] } {
  const canCut = (reference: Reference): boolean => cuttingColumns(reference).length > 0;
  const [waves, cut]: [StoredRow[][], Reference[]] = [[], []];
  const open = new Set(rows);
  let holding = references.filter((each) => each.from !== each.to || canCut(each));
  while (open.size > 0) {
    const referred = new Set(holding.map(({ to }) => to));
    const free = [...open].filter((row) => !referred.has(row));
    if ((free.length === 0 || waves.length >= mostWavesUncut) && holding.some(canCut)) {
      cut.push(...holding.filter(canCut));
      holding = holding.filter((each) => !canCut(each));
      continue;
    }
    // A circle that cannot be cut is for the database to take or refuse.
    const wave = free.length > 0 ? free : [...open];
    waves.push(wave);
    for (const row of wave) open.delete(row);
    holding = holding.filter(({ from }) => open.has(from));
  }
  return { waves, cut };
}

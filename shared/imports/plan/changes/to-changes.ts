import type { Change, Check, Insert, Lock, Update } from '../../../database/changes.js';
import { titleOf } from '../../../mapping/live-table.js';
import { isLookup, tablesFrom } from '../../../mapping/model.js';
import type { Model } from '../../../mapping/model.js';
import type { Value } from '../../../values/value-type.js';
import { Edits, NewRow } from '../planned-rows.js';
import type { PlannedProduct, Claim, PlannedCell, RowUpdate } from '../planned-rows.js';
import { groupBy, insertsFor } from './inserts.js';
import { orderOfNew, orderOfStored, sharedImages } from './ledger.js';
import { deleteFor, updatesFor } from './updates.js';

/** Products come after every lookup, so that a lost race over a lookup uses up none of their identities. */
const productLevel = 1000;

/** The rows that the accepted products need. */
class NeededRows {
  readonly rows: NewRow[] = [];

  constructor(private readonly model: Model) {}

  need(cell: PlannedCell | undefined): number {
    if (!(cell instanceof NewRow)) return 0;
    if (cell.level > 0) return cell.level;
    let level = cell.mapped === this.model.product ? productLevel : 1;
    for (const referred of cell.cells) {
      if (!(referred instanceof NewRow)) continue;
      referred.wantKey();
      level = Math.max(level, this.need(referred) + 1);
    }
    cell.level = level;
    this.rows.push(cell);
    for (const child of cell.children) this.need(child);
    return level;
  }

  insertsAt(isWanted: (level: number) => boolean): Insert[] {
    const wanted = this.rows.filter(({ level }) => isWanted(level));
    return [...groupBy(wanted, ({ level }) => level)]
      .sort(([a], [b]) => a - b)
      .flatMap(([, rows]) => [...groupBy(rows, ({ mapped }) => mapped)])
      .flatMap(([mapped, rows]) =>
        insertsFor(
          mapped,
          rows.sort((a, b) => a.ticket - b.ticket),
        ),
      );
  }
}

/** A claim that holds a new row's key cannot have been made by anyone else. */
export function checksOf(kind: Check['kind'], claims: Claim[]): Check[] {
  const plain = claims.filter(({ cells }) => !cells.some((cell) => cell instanceof NewRow));
  return [...groupBy(plain, ({ search }) => search)].map(([search, group]) => ({
    kind,
    ...search,
    wanted: group.map(({ cells }) => cells as Value[]),
  }));
}

/** In one order for all transactions, so that they cannot deadlock over them. */
function locksFor(unguarded: Claim[], inserts: Insert[]): Lock[] {
  const counting = inserts.filter(({ draws }) => draws.some(({ sequence }) => !sequence));
  const tables = new Set([
    ...unguarded.map(({ search }) => search.table),
    ...counting.map(({ table }) => table),
  ]);
  return [...tables]
    .sort((a, b) => (titleOf(a).toLowerCase() < titleOf(b).toLowerCase() ? -1 : 1))
    .map((table) => ({ kind: 'lock', table }));
}

export function updatesOf(updates: RowUpdate[]): Update[] {
  return [...groupBy(updates, ({ stored }) => stored.mapped)].flatMap(([mapped, group]) =>
    updatesFor(mapped, group),
  );
}

/** An undo may remove a lookup's row at any time. Where no foreign key would notice, this does. */
function lookupsRemain(rows: NewRow[], updates: RowUpdate[]): Check[] {
  const tables = new Set([
    ...rows.map(({ mapped }) => mapped),
    ...updates.map(({ stored }) => stored.mapped),
  ]);
  return [...tables].flatMap(({ bindings }) =>
    bindings.flatMap(({ lookup, column }): Check[] => {
      if (!lookup?.create || lookup.hasForeignKey) return [];
      const cells = new Set([
        ...rows.map((row) => row.cellAt(column)),
        ...updates.map(({ set }) => set.get(column)),
      ]);
      const wanted = [...cells].flatMap((cell) =>
        typeof cell === 'string' || typeof cell === 'number' ? [[cell]] : [],
      );
      return wanted.length > 0
        ? [{ kind: 'remaining', table: lookup.table, where: lookup.where, by: lookup.key, wanted }]
        : [];
    }),
  );
}

/** Turns planned products into table changes, in an order that their foreign keys allow. */
export function toChanges(
  model: Model,
  products: PlannedProduct[],
): { changes: Change[]; newLookups: NewRow[] } {
  const all = new Edits();
  for (const { edits } of products) all.add(edits);
  const { updates } = all;
  const needed = new NeededRows(model);
  for (const row of all.inserts) needed.need(row);
  function waitsForProducts({ set }: RowUpdate): boolean {
    let level = 0;
    for (const cell of set.values()) level = Math.max(level, needed.need(cell));
    return level >= productLevel;
  }
  const byTurn = groupBy(updates, waitsForProducts);
  const rows = needed.rows;

  // These say which keys are wanted, so they are made before the inserts.
  const [earlyUpdates, lateUpdates] = [updatesOf(byTurn.get(false) ?? []), updatesOf(byTurn.get(true) ?? [])];
  const [images, newOrder] = [sharedImages(model, rows), orderOfNew(model, products)];
  const lookups = needed.insertsAt((level) => level < productLevel);
  const others = needed.insertsAt((level) => level >= productLevel);

  const [unguarded, named]: [Claim[], Claim[]] = [[], []];
  for (const { claims } of [...rows, ...updates])
    for (const claim of claims) if (!claim.search.isUnique) unguarded.push(claim);
  for (const { mapped, claims } of rows) if (claims.length > 0 && isLookup(mapped)) named.push(...claims);
  const removed = groupBy(all.deletes, ({ mapped }) => mapped);
  const deletes = tablesFrom(model.product)
    .reverse()
    .flatMap((mapped) => {
      const group = removed.get(mapped);
      return group ? deleteFor(mapped, group) : [];
    });
  const changes = [
    ...locksFor(unguarded, [...lookups, ...others]),
    ...checksOf('absent', unguarded),
    // The built-in tables have foreign keys, though their declaration leaves them out.
    ...(model.hash ? lookupsRemain(rows, updates) : []),
    ...orderOfStored(model, products),
    ...deletes,
    ...lookups,
    // A trigger can rename a new row. Every import would then add it once more.
    ...checksOf('present', named),
    ...images,
    ...earlyUpdates,
    ...others,
    ...lateUpdates,
    ...newOrder,
  ];
  return { changes, newLookups: rows.filter(({ mapped }) => isLookup(mapped)) };
}

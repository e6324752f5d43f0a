import type { Change, Check, Insert, Lock, Update } from '../../../database/changes.js';
import { titleOf } from '../../../mapping/live-table.js';
import { isLookup, tablesFrom } from '../../../mapping/model.js';
import type { Model } from '../../../mapping/model.js';
import type { Value } from '../../../values/value-type.js';
import { NewRow } from '../planned-rows.js';
import type { Claim, PlannedCell, RowUpdate } from '../planned-rows.js';
import type { PlannedProduct } from '../planner.js';
import { groupBy, insertsFor } from './inserts.js';
import { orderOfNew, orderOfStored, sharedImages } from './ledger.js';
import { deleteFor, updatesFor } from './updates.js';

/** Products come after every lookup, so that a lost race over a lookup uses up none of their identities. */
const productLevel = 1000;

/** The rows that the accepted products need, each with a level above those of all rows that it refers to. */
class NeededRows {
  readonly levels = new Map<NewRow, number>();

  constructor(private readonly model: Model) {}

  need(cell: PlannedCell | undefined): number {
    if (!(cell instanceof NewRow)) return 0;
    const known = this.levels.get(cell);
    if (known !== undefined) return known;
    let level = cell.mapped === this.model.product ? productLevel : 1;
    for (const referred of cell.cells) {
      if (!(referred instanceof NewRow)) continue;
      referred.wantKey();
      level = Math.max(level, this.need(referred) + 1);
    }
    this.levels.set(cell, level);
    for (const child of cell.children) this.need(child);
    return level;
  }

  insertsAt(isWanted: (level: number) => boolean): Insert[] {
    const byLevel = [...groupBy(this.levels.keys(), (row) => this.levels.get(row) ?? 0)].sort(
      ([a], [b]) => a - b,
    );
    return byLevel
      .filter(([level]) => isWanted(level))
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
function checksOf(kind: Check['kind'], claims: Claim[]): Check[] {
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

function updatesOf(updates: RowUpdate[]): Update[] {
  return [...groupBy(updates, ({ stored }) => stored.mapped)].flatMap(([mapped, group]) =>
    updatesFor(mapped, group),
  );
}

/** Turns planned products into table changes, in an order that their foreign keys allow. */
export function toChanges(model: Model, products: PlannedProduct[]): Change[] {
  const updates = products.flatMap(({ edits }) => edits.updates);
  const needed = new NeededRows(model);
  for (const { edits } of products) for (const row of edits.inserts) needed.need(row);
  const waitsForProducts = ({ set }: RowUpdate): boolean =>
    Math.max(0, ...[...set.values()].map((cell) => needed.need(cell))) >= productLevel;
  const byTurn = groupBy(updates, waitsForProducts);
  const rows = [...needed.levels.keys()];

  // These say which keys are wanted, so they are made before the inserts.
  const [earlyUpdates, lateUpdates] = [updatesOf(byTurn.get(false) ?? []), updatesOf(byTurn.get(true) ?? [])];
  const [images, newOrder] = [sharedImages(model, rows), orderOfNew(model, products)];
  const lookups = needed.insertsAt((level) => level < productLevel);
  const others = needed.insertsAt((level) => level >= productLevel);

  const unguarded = [...rows, ...updates].flatMap(({ claims }) =>
    claims.filter(({ search }) => !search.isUnique),
  );
  const removed = groupBy(
    products.flatMap(({ edits }) => edits.deletes),
    ({ mapped }) => mapped,
  );
  const deletes = tablesFrom(model.product)
    .reverse()
    .flatMap((mapped) => {
      const group = removed.get(mapped);
      return group ? deleteFor(mapped, group) : [];
    });
  return [
    ...locksFor(unguarded, [...lookups, ...others]),
    ...checksOf('absent', unguarded),
    ...orderOfStored(model, products),
    ...deletes,
    ...lookups,
    // A trigger can rename a new row. Every import would then add it once more.
    ...checksOf(
      'present',
      rows.flatMap(({ mapped, claims }) => (isLookup(mapped) ? claims : [])),
    ),
    ...images,
    ...earlyUpdates,
    ...others,
    ...lateUpdates,
    ...newOrder,
  ];
}

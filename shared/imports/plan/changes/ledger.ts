import { NewKey } from '../../../database/changes.js';
import type { Cell, Change, Insert } from '../../../database/changes.js';
import { hashColumn, revisionColumn, stampsColumn } from '../../../mapping/ledger.js';
import type { LedgerPart } from '../../../mapping/ledger.js';
import type { Column, Model } from '../../../mapping/model.js';
import type { Id } from '../../../values/value-type.js';
import { NewRow } from '../planned-rows.js';
import type { PlannedProduct, RowKey } from '../planned-rows.js';
import { groupBy } from './inserts.js';

export type Stamped = Pick<PlannedProduct, 'key' | 'product' | 'stamps'>;

function keyCell({ rowKey }: LedgerPart, key: RowKey): Cell {
  const known = key instanceof NewRow ? key.wantKey() : key;
  return known instanceof NewKey ? known : rowKey.valueType.fromStored(String(known));
}

/** Sorted, so that two transactions that add the same rows wait for each other and do not deadlock. */
function insertInto({ table, where }: LedgerPart, columns: Column[], rows: Cell[][]): Insert[] {
  if (rows.length === 0) return [];
  const sorted =
    rows[0]?.[0] instanceof NewKey ? rows : rows.sort((a, b) => ((a[0] as Id) < (b[0] as Id) ? -1 : 1));
  const fixed = where.map(({ value }) => value);
  return [
    {
      kind: 'insert',
      table,
      columns: [...columns, ...where.map(({ column }) => column)],
      rows: fixed.length > 0 ? sorted.map((cells) => [...cells, ...fixed]) : sorted,
      tickets: [...sorted.keys()],
      draws: [],
      isOrderFree: true,
    },
  ];
}

/** Each record must still be at the revision that was read. A first one is guarded by the ledger's key. */
export function orderOfStored({ ledger: { order } }: Model, products: Stamped[]): Change[] {
  const { table, where, rowKey } = order;
  const records = products
    .filter(({ stamps, product }) => product && stamps)
    .map(({ stamps, product, key }) => ({
      key: keyCell(order, product?.id ?? key),
      revision: stamps?.record?.revision ?? 0,
      stamps: stamps?.serialise() ?? '',
    }));
  const known = records.filter(({ revision }) => revision > 0);
  const first = records.filter(({ revision }) => revision === 0);
  const advance: Change = {
    kind: 'update',
    table,
    where,
    by: [rowKey],
    guards: [revisionColumn],
    set: [revisionColumn, stampsColumn],
    rows: known.map(({ key, revision, stamps }) => ({
      key: [key],
      was: [String(revision)],
      now: [revision + 1, stamps],
    })),
  };
  const begin = insertInto(
    order,
    [rowKey, revisionColumn, stampsColumn],
    first.map(({ key, stamps }) => [key, 1, stamps]),
  );
  return known.length > 0 ? [advance, ...begin] : begin;
}

/** A key can be given out again after its product was deleted, so what the ledger has under it goes first. */
export function orderOfNew({ ledger: { order } }: Model, products: Stamped[]): Change[] {
  const { table, where, rowKey } = order;
  const stamped = products.filter(({ stamps, product }) => !product && stamps);
  const rows = stamped.map(({ key, stamps }) => [keyCell(order, key), 1, stamps?.serialise() ?? '']);
  if (rows.length === 0) return [];
  return [
    {
      kind: 'delete',
      table,
      where,
      by: [rowKey],
      guards: [],
      rows: rows.map((cells) => ({ key: cells.slice(0, 1), was: [] })),
      mayFindAny: true,
    },
    ...insertInto(order, [rowKey, revisionColumn, stampsColumn], rows),
  ];
}

/** The ledger's key on the hash is what stops two transactions from both storing one image. */
export function sharedImages({ ledger }: Model, rows: NewRow[]): Change[] {
  const shared = rows.filter((row) => row.shared);
  return [...groupBy(shared, ({ mapped }) => mapped)].flatMap(([mapped, images]): Change[] => {
    const part = ledger.imagesOf(mapped);
    const { table, where, rowKey } = part;
    const hashOf = (row: NewRow): string => row.shared?.hash ?? '';
    const gone = images
      .filter((row) => row.shared?.goneKey !== undefined)
      .map((row) => ({ key: [hashOf(row)], was: [row.shared?.goneKey] }));
    const forget: Change = {
      kind: 'delete',
      table,
      where,
      by: [hashColumn],
      guards: [rowKey],
      rows: gone,
      mayFindAny: true,
    };
    const add = insertInto(
      part,
      [hashColumn, rowKey],
      images.map((row) => [hashOf(row), keyCell(part, row)]),
    );
    return gone.length > 0 ? [forget, ...add] : add;
  });
}

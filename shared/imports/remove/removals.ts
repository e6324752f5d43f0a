import type { Change, Check } from '../../database/changes.js';
import type { Search } from '../../database/reading.js';
import type { Link, Links } from '../../mapping/links.js';
import { titleOf } from '../../mapping/live-table.js';
import { isOwnPhoto } from '../../mapping/model.js';
import type { Table } from '../../mapping/model.js';
import { runSteps } from '../../products/stored-rows.js';
import type { Step, StoredRow } from '../../products/stored-rows.js';
import { groupBy } from '../plan/changes/inserts.js';
import { updatesOf } from '../plan/changes/to-changes.js';
import { deleteFor } from '../plan/changes/updates.js';
import type { PlanJob } from '../plan/chunk-plan.js';
import type { RowUpdate } from '../plan/planned-rows.js';
import { RowVerdict } from '../plan/row-verdict.js';
import { cuttingColumns, inWaves, linkValues, referencesAmong, rowName } from './references.js';
import type { Reference } from './references.js';
import { requireRights, rightsToRemove } from './rights.js';

/** Rows that go together or not at all. */
interface Group {
  rows: StoredRow[];
  verdict: RowVerdict;
  /** Names them in an error. */
  title: string;
}

/** How many stored rows refer to one that is to go. */
interface Use {
  row: StoredRow;
  link: Link;
  count: number;
}

/** For the rows that refer to one of `rows`, which are given back in the order of the search. */
function referring(link: Link, rows: StoredRow[]): { search: Search; asked: StoredRow[] } {
  const asked = rows.filter((row) => linkValues(row, link, 'targets'));
  const wanted = asked.map((row) => linkValues(row, link, 'targets') ?? []);
  return { search: { table: link.from, where: link.where, by: link.columns, wanted }, asked };
}

/** Removes rows that nothing refers to but rows that go with them. It never leaves that to a foreign key, which may cascade. */
export class Removals {
  #groups: Group[] = [];
  #ownPhotos = new Map<StoredRow, Group[]>();
  #photoNames = new Set<string>();
  #uses = new Map<StoredRow, Use[]>();
  #references: Reference[] = [];

  constructor(private readonly links: Links) {}

  /** Rejects the verdict as `in_use` if they cannot go. */
  add(rows: StoredRow[], verdict: RowVerdict, title: string): void {
    if (rows.length > 0) this.#groups.push({ rows, verdict, title });
  }

  /** Photos that are not shared go too, each only if nothing else refers to it. */
  addProduct(product: StoredRow, verdict: RowVerdict): void {
    this.add(product.tree, verdict, `Product ${product.key}`);
    const photos = this.#photoGroups(product.tree);
    this.#groups.push(...photos);
    this.#ownPhotos.set(product, photos);
  }

  #photoGroups(owners: StoredRow[]): Group[] {
    const photos = owners
      .flatMap(({ lookups }) => [...lookups.values()])
      .filter(({ mapped }) => isOwnPhoto(mapped));
    return photos.flatMap((photo) => {
      if (this.#photoNames.has(rowName(photo))) return [];
      this.#photoNames.add(rowName(photo));
      return [
        { rows: photo.tree, verdict: new RowVerdict(false), title: 'The photo' },
        ...this.#photoGroups(photo.tree),
      ];
    });
  }

  /** All that goes with a product, once that is settled. */
  rowsOf(product: StoredRow): StoredRow[] {
    const photos = this.#ownPhotos.get(product)?.filter(({ verdict }) => verdict.stands) ?? [];
    return [...product.tree, ...photos.flatMap(({ rows }) => rows)];
  }

  /** Those that go, as far as is known yet. */
  get rows(): StoredRow[] {
    return this.#groups.filter(({ verdict }) => verdict.stands).flatMap(({ rows }) => rows);
  }

  async read(catalog: PlanJob['catalog']): Promise<void> {
    const { rows } = this;
    if (rows.length === 0) return;
    const byTable = groupBy(rows, ({ mapped }) => mapped.table);
    await requireRights(catalog, rightsToRemove([...byTable.keys()], this.links));
    await runSteps(
      catalog,
      [...byTable].flatMap(([table, some]) =>
        this.links.to(table).flatMap((link) => this.#count(link, some)),
      ),
    );
    this.#references = referencesAmong(rows, this.links);
  }

  #count(link: Link, rows: StoredRow[]): Step[] {
    const { search, asked } = referring(link, rows);
    const take: Step['take'] = (found) => {
      for (const { position, cells } of found.rows) {
        const row = asked[position];
        if (row)
          this.#uses.set(row, [...(this.#uses.get(row) ?? []), { row, link, count: Number(cells[0]) }]);
      }
    };
    return asked.length > 0 ? [{ find: { ...search, select: [], counts: true }, take }] : [];
  }

  /** Rows that stay keep others in use, so it goes on until nothing changes. Says whether it rejected any. */
  settle(): boolean {
    const leaving = groupBy(this.#referencesFrom(new Set(this.rows)), ({ to }) => to);
    const isFromElsewhere = ({ row, link, count }: Use): boolean =>
      count > (leaving.get(row) ?? []).filter((each) => each.link === link).length;
    let hasRejected = false;
    for (const { rows, verdict, title } of this.#groups) {
      const uses = verdict.stands
        ? rows.flatMap((row) => this.#uses.get(row) ?? []).filter(isFromElsewhere)
        : [];
      if (uses.length === 0) continue;
      const tables = [...new Set(uses.map(({ link }) => titleOf(link.from)))].sort().join(', ');
      verdict.reject({
        field: null,
        code: 'in_use',
        message: `${title} stays, because rows of ${tables} refer to it.`,
      });
      hasRejected = true;
    }
    if (hasRejected) this.settle();
    return hasRejected;
  }

  #referencesFrom(rows: ReadonlySet<StoredRow>): Reference[] {
    return this.#references.filter(({ from }) => rows.has(from));
  }

  /** Each row's uses are checked again in the transaction, right before it goes. */
  toChanges(): Change[] {
    const open = new Set(this.rows);
    const references = this.#referencesFrom(open).filter(({ to }) => open.has(to));
    const { waves, cut } = inWaves([...open], references);
    const cuts = new Map(
      [...groupBy(cut, ({ from }) => from)].map(([row, some]) => [row, cutting(row, some)]),
    );
    const isCut = new Set(cut);

    const changes: Change[] = updatesOf([...cuts.values()].map(({ update }) => update));
    for (const wave of waves) {
      const remaining = references.filter((each) => open.has(each.from) && !isCut.has(each));
      for (const [table, rows] of groupBy(wave, ({ mapped }) => mapped.table))
        changes.push(...this.#checks(table, rows, remaining));
      const asStored = wave.map((row) => cuts.get(row)?.after ?? row);
      for (const [mapped, rows] of groupBy(asStored, (row) => row.mapped))
        changes.push(deleteFor(mapped, rows));
      for (const row of wave) open.delete(row);
    }
    return changes;
  }

  #checks(table: Table, rows: StoredRow[], remaining: Reference[]): Check[] {
    return this.links.to(table).flatMap((link): Check[] => {
      const inCircle = new Set(remaining.filter((each) => each.link === link).map(({ to }) => to));
      const { search } = referring(
        link,
        rows.filter((row) => !inCircle.has(row)),
      );
      return search.wanted.length > 0 ? [{ kind: 'unused', ...search }] : [];
    });
  }
}

function cutting(stored: StoredRow, references: Reference[]): { update: RowUpdate; after: StoredRow } {
  const columns = references.flatMap(cuttingColumns);
  const after = stored.copy();
  for (const column of columns) after.cells[stored.mapped.columns.indexOf(column)] = null;
  return {
    update: { stored, set: new Map(columns.map((column) => [column, null])), reliesOn: [], claims: [] },
    after,
  };
}

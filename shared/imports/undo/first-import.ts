import { itemsIn } from '../../mapping/field.js';
import type { Values } from '../../mapping/field.js';
import { Problem } from '../../problem.js';
import type { Services } from '../../services.js';
import type { Progress } from '../status/progress.js';
import { LostChunk, readChunk } from '../stored/chunk.js';
import { deserialise } from '../stored/format.js';
import type { Journal } from '../stored/journal.js';
import { firstRows, rankOf } from '../stored/manifest.js';
import { openReceipt, receiptKey } from '../stored/receipt.js';
import type { RowOutcome } from '../stored/receipt.js';
import type { Reversal, UndoRow } from '../stored/undo-chunk.js';
import type { Id } from '../../values/value-type.js';

export interface ChangedRow {
  row: UndoRow;
  outcome: RowOutcome<Id> & { productId: Id };
}

export function cannotUndo(message: string): Problem {
  return new Problem(409, 'no_earlier_values', message);
}

/** Lists are the only arrays among a row's values. */
function withItemsOf(values: Values, further: Values): Values {
  const lists = Object.keys(further).filter((name) => Array.isArray(further[name]));
  const joined = lists.map((name): [string, Values[]] => [
    name,
    [...(itemsIn(values, name) ?? []), ...(itemsIn(further, name) ?? [])],
  ]);
  return { ...values, ...Object.fromEntries(joined) };
}

/** Reads what an import that has ended did, chunk by chunk. */
export class FirstImport {
  /** By their product's first row: the further rows of new products that lie in later chunks than that one. */
  #distant = new Map<number, ChangedRow[]>();

  constructor(
    private readonly services: Services,
    readonly progress: Progress,
  ) {}

  /** With the keys in place of their tickets. */
  async journalOf(chunk: number): Promise<Journal | undefined> {
    const { catalog } = this.services;
    const key = receiptKey(this.progress.manifest, chunk);
    const text = await catalog.readJournal(key);
    if (!text?.includes('"ticket":'))
      return text === undefined ? text : deserialise<Journal>(text, 'journal');
    const keys = JSON.parse((await catalog.readReceipt(key))?.identities ?? '{}') as Record<number, string>;
    return deserialise<Journal>(text, 'journal', (_name, value) => {
      const ticket = (value as { ticket?: unknown } | null)?.ticket;
      return typeof ticket === 'number' ? keys[ticket] : value;
    });
  }

  /** Call it before `reversalsOf`. Only an import that ran in order can have such rows. */
  async gatherDistantRows(): Promise<void> {
    const { manifest } = this.progress;
    if (manifest.undoes || !(manifest.isOrdered ?? manifest.lanes === 1)) return;
    for (const [chunk, start] of firstRows(manifest).entries()) {
      if (chunk === 0 || this.progress.countsOf(chunk).inserted === 0) continue;
      for (const changed of await this.#changedRows(chunk)) {
        const { follows = start } = changed.row;
        if (follows < start && changed.outcome.outcome === 'inserted')
          this.#distant.set(follows, [...(this.#distant.get(follows) ?? []), changed]);
      }
    }
  }

  /** For each row that the chunk changed, the first import's row and what takes it back. */
  async reversalsOf(chunk: number): Promise<(UndoRow & { undo: Reversal })[]> {
    const { manifest, receipts } = this.progress;
    const own = await this.#changedRows(chunk);
    if (own.length === 0) return [];
    const journal = await this.journalOf(chunk);
    const entries = new Map(journal?.entries.map((entry) => [entry.row, entry]));
    // Without a journal, the receipt says when the chunk was planned.
    const at = journal?.at ?? Math.max(rankOf(manifest), Date.parse(receipts[chunk]?.at ?? ''));

    const start = firstRows(manifest)[chunk] ?? 1;
    const isPlainInsert = ({ outcome }: ChangedRow): boolean =>
      outcome.outcome === 'inserted' && !manifest.undoes;
    const near = own.filter((changed) => !isPlainInsert(changed) || (changed.row.follows ?? start) >= start);
    const reversals = new Map<number, UndoRow & { undo: Reversal }>();
    for (const changed of [...near, ...near.flatMap(({ row }) => this.#distant.get(row.row) ?? [])]) {
      const { row, line, ref, values, photos, follows } = changed.row;
      const undo: Reversal = { row, productId: changed.outcome.productId, at, entry: entries.get(row) };
      const leader = reversals.get(follows ?? 0)?.undo.inserted;
      if (leader) leader.values = withItemsOf(leader.values, values);
      else if (isPlainInsert(changed))
        undo.inserted = { values, photos: changed.outcome.settledPhotos ?? photos };
      reversals.set(row, { row, line, ref, values: {}, undo });
    }
    return [...reversals.values()];
  }

  async #changedRows(chunk: number): Promise<ChangedRow[]> {
    const { storage, catalog } = this.services;
    const { manifest } = this.progress;
    const { inserted, updated, deleted } = this.progress.countsOf(chunk);
    if (inserted + updated + deleted === 0) return [];
    const { rows } = await readChunk(storage.blobs, manifest, chunk).catch((error: unknown) => {
      throw error instanceof LostChunk
        ? cannotUndo(`The import's rows are no longer in storage. ${error.message}`)
        : error;
    });
    const receipt = await catalog.readReceipt(receiptKey(manifest, chunk));
    if (!receipt) throw cannotUndo('The import has just expired.');
    const outcomes = new Map(
      openReceipt(manifest, rows, receipt).rows.map((outcome) => [outcome.row, outcome]),
    );
    return rows.flatMap((row) => {
      const outcome = outcomes.get(row.row);
      const { productId } = outcome ?? {};
      return outcome && productId !== undefined && outcome.outcome !== 'unchanged'
        ? { row, outcome: { ...outcome, productId } }
        : [];
    });
  }
}

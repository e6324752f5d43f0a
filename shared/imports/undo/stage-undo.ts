import type { Model } from '../../mapping/model.js';
import type { Id } from '../../values/value-type.js';
import type { Staging } from '../accept/staging.js';
import { removalsPerChunk } from '../remove/chunk-size.js';
import { blobNames } from '../stored/blob-names.js';
import { chunkText, compress } from '../stored/chunk.js';
import { TableIds, textOfNote } from '../stored/journal.js';
import { runOrder } from '../stored/manifest.js';
import type { ChunkEntry } from '../stored/manifest.js';
import type { LookupWork, UndoRow } from '../stored/undo-chunk.js';
import type { FirstImport } from './first-import.js';

/** The work on lookup rows that comes before the undo's rows and after them, in the order in which it must run. */
async function lookupWorkOf(
  first: FirstImport,
  model: Model,
): Promise<Record<'before' | 'after', LookupWork[]>> {
  const before: LookupWork[] = [];
  const created: NonNullable<LookupWork['remove']> = [];
  for (const chunk of runOrder(first.progress.manifest)) {
    const { at = 0, removedLookups, created: byTable = {} } = (await first.journalOf(chunk)) ?? {};
    if (removedLookups) before.unshift({ restore: { at, rows: removedLookups } });
    for (const [table, keys] of Object.entries(byTable))
      for (const key of keys) created.push({ table, key: textOfNote(key) ?? '', at });
  }
  // A row can only refer to one that was made before it.
  created.sort((a, b) => a.at - b.at).reverse();

  const tables = new TableIds(model);
  const after = tables.all.flatMap((table) => {
    const rows = created.filter((row) => row.table === table && row.key !== '');
    const size = removalsPerChunk(tables.table(table));
    return Array.from({ length: Math.ceil(rows.length / size) }, (_, at) => ({
      remove: rows.slice(at * size, (at + 1) * size),
    }));
  });
  return { before, after };
}

/** Numbers the rows, and has all that are about one product follow the first. */
function numbered(rows: UndoRow[], start: number): UndoRow[] {
  const leaders = new Map<Id | undefined, number>();
  return rows.map((each, at) => {
    const follows = leaders.get(each.undo?.productId);
    if (follows === undefined) leaders.set(each.undo?.productId, start + at);
    return { ...each, row: start + at, follows };
  });
}

/** Writes the chunks of an undo: one for each chunk that changed rows, in the same order. They run the other way round. */
export async function stageUndo(
  first: FirstImport,
  model: Model,
  staging: Staging,
  isDryRun: boolean,
): Promise<ChunkEntry[]> {
  const { manifest } = first.progress;
  const entries: ChunkEntry[] = [];
  async function put(rows: UndoRow[], lookups?: LookupWork): Promise<void> {
    const text = chunkText(
      rows,
      rows.map(({ undo }) => [String(undo?.productId)]),
      lookups,
    );
    const index = entries.push({ rows: rows.length, rejected: 0, attempt: 0 }) - 1;
    await staging.put(blobNames.chunk(staging.uploadId, index), text.length * 2, () => compress(text));
  }

  const { before, after } = isDryRun ? { before: [], after: [] } : await lookupWorkOf(first, model);
  const [leading, trailing] = manifest.isReversed ? [before, after] : [after.reverse(), before.reverse()];
  for (const work of leading) await put([], work);
  await first.gatherDistantRows();
  let next = 1;
  for (const chunk of manifest.chunks.keys()) {
    const rows = numbered(await first.reversalsOf(chunk), next);
    if (rows.length > 0) await put(rows);
    next += rows.length;
  }
  for (const work of trailing) await put([], work);
  // An import ends with its last chunk, so it needs one.
  if (entries.length === 0) await put([]);
  return entries;
}

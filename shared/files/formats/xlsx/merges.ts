import { limits, tooLarge, tooManyColumns } from '../../limits.js';
import { isBlank } from '../../source.js';
import type { Cell } from '../../source.js';
import { hasContent } from '../table.js';
import type { ZipEntry } from '../zip.js';
import { coversColumn, parseRange } from './references.js';
import type { Range } from './references.js';
import type { Picture, SheetRow, SheetRows } from './sheet.js';
import { withoutRows } from './without-rows.js';
import { readXml } from './xml.js';

/** The merges that span several rows, from the top down. */
export async function readMerges(sheet: ZipEntry): Promise<Range[]> {
  const merges: Range[] = [];
  await readXml(withoutRows(sheet), {
    open(tag, { ref }) {
      const range = tag === 'mergeCell' ? parseRange(ref) : undefined;
      if (!range || range.bottom <= range.top || range.left >= limits.columns) return;
      if (merges.push(range) > limits.rows) throw tooLarge('The sheet has too many merged cells. Split it.');
    },
  });
  return merges.sort((a, b) => a.top - b.top);
}

/** Tells which merges cross a line. The lines must be asked for in order. */
export function mergeFinder(merges: Range[]): (line: number) => Range[] {
  let crossing: Range[] = [];
  let next = 0;
  return (line) => {
    crossing = crossing.filter(({ bottom }) => bottom >= line);
    for (let merge = merges[next]; merge && merge.top <= line; merge = merges[++next]) {
      if (merge.bottom >= line) crossing.push(merge);
    }
    if (crossing.length > limits.columns) throw tooManyColumns();
    return crossing;
  };
}

/**
 * Gives each row the values and pictures that are merged down into it.
 * A row with nothing of its own only makes the row above it taller.
 */
export async function* fillMerges(batches: SheetRows, merges: Range[]): SheetRows {
  const mergesAt = mergeFinder(merges);
  const contents = new WeakMap<Range, { cell: Cell; pictures: Picture[] }>();
  // Held back, since the rows below it may still add pictures.
  let previous: SheetRow | undefined;

  function fill(row: SheetRow, merge: Range): void {
    const content = contents.get(merge);
    if (!content) return;
    if (content.pictures.length > 0) row.pictures = [...content.pictures, ...(row.pictures ?? [])];
    if (isBlank(content.cell)) return;
    while (row.cells.length < merge.left) row.cells.push(undefined);
    row.cells[merge.left] = content.cell;
  }

  for await (const batch of batches) {
    const finished: SheetRow[] = [];
    for (const row of batch) {
      const crossing = mergesAt(row.line);
      for (const merge of crossing.filter(({ top }) => top === row.line)) {
        const pictures = row.pictures?.filter(({ column }) => coversColumn(merge, column)) ?? [];
        contents.set(merge, { cell: row.cells[merge.left], pictures });
      }
      const fromAbove = crossing.filter((merge) => merge.top < row.line && contents.has(merge));
      // Some writers keep a value in the cells that a merge hides.
      for (const merge of fromAbove) {
        if (!isBlank(contents.get(merge)?.cell) && merge.left < row.cells.length)
          row.cells[merge.left] = undefined;
      }
      if (previous && fromAbove.length > 0 && !hasContent(row)) {
        if (row.pictures) previous.pictures = [...(previous.pictures ?? []), ...row.pictures];
        continue;
      }
      for (const merge of fromAbove) fill(row, merge);
      if (previous) finished.push(previous);
      previous = row;
    }
    yield finished;
  }
  if (previous) yield [previous];
}

import type { ZipEntry } from '../zip.js';
import { readAnchors } from './drawing.js';
import type { Anchor } from './drawing.js';
import { mergeFinder } from './merges.js';
import type { Parts } from './parts.js';
import { coversColumn } from './references.js';
import type { Range } from './references.js';
import type { SheetRow, SheetRows } from './sheet.js';
import { walkXml } from './xml.js';

type RowHeights = (line: number) => number;

/** How much of a picture lies in one row, in points. */
interface Overlap {
  line: number;
  height: number;
}

/** No picture is followed further below the cell that it is tied to. */
const maxRowsSpanned = 2000;

/** The pictures that float over a sheet, as rows with no cells, from the top down. */
export async function readFloatingPictures(
  sheet: ZipEntry,
  parts: Parts,
  merges: Range[],
): Promise<SheetRow[]> {
  const anchors = await readAnchors(sheet, parts);
  if (anchors.length === 0) return [];
  const lowest = anchors.reduce((line, { from }) => Math.max(line, from.line), 0);
  const heightOf = await readRowHeights(sheet, lowest + maxRowsSpanned);
  const placed = anchors.map((anchor) => place(anchor, heightOf)).sort((a, b) => a.line - b.line);

  const mergesAt = mergeFinder(merges);
  const rows = new Map<number, SheetRow>();
  for (const { line: ownLine, column, images } of placed) {
    // Over a merged cell, a picture is that cell's content.
    const line = mergesAt(ownLine).find((merge) => coversColumn(merge, column))?.top ?? ownLine;
    const row = rows.get(line) ?? { line, cells: [], pictures: [] };
    for (const image of images) row.pictures?.push({ column, image });
    rows.set(line, row);
  }
  return [...rows.values()].sort((a, b) => a.line - b.line);
}

export async function* addFloatingPictures(batches: SheetRows, floating: SheetRow[]): SheetRows {
  let next = 0;
  for await (const batch of batches) {
    const rows: SheetRow[] = [];
    for (const row of batch) {
      for (let over = floating[next]; over && over.line <= row.line; over = floating[++next]) {
        if (over.line < row.line) rows.push({ ...over, cells: [] });
        else row.pictures = [...(row.pictures ?? []), ...(over.pictures ?? [])];
      }
      rows.push(row);
    }
    yield rows;
  }
  yield floating.slice(next).map((row) => ({ ...row, cells: [] }));
}

function place(
  anchor: Anchor,
  heightOf: RowHeights,
): { line: number; column: number } & Pick<Anchor, 'images'> {
  const { from, images } = anchor;
  const overlaps = overlapsOf(anchor, heightOf);
  const total = overlaps.reduce((sum, { height }) => sum + height, 0);
  const main = overlaps.find(({ height }) => height > total / 2);
  // A group that spreads over several rows may hold the pictures of several products.
  if (images.length > 1 && overlaps.length > 1 && !(main && main.height > total * 0.8))
    return { line: from.line, column: from.column, images: images.map(() => undefined) };

  // A program ties a picture to its cell's edge. A hand often lets it reach into the row above.
  const firstCovered = overlaps.find(({ line, height }) => height >= heightOf(line) / 2);
  const line = from.offset === 0 ? from.line : ((main ?? firstCovered ?? overlaps[0])?.line ?? from.line);
  return { line, column: from.column, images };
}

function overlapsOf({ from, to, height = 0 }: Anchor, heightOf: RowHeights): Overlap[] {
  const overlaps: Overlap[] = [];
  // Both edges are measured from the top of the row in hand.
  let top = from.offset;
  let bottom = to ? Infinity : top + height;
  for (let line = from.line; bottom > 0 && line < from.line + maxRowsSpanned; line++) {
    if (to && line >= to.line) bottom = Math.min(bottom, to.offset);
    const inRow = Math.min(bottom, heightOf(line)) - Math.max(top, 0);
    if (inRow > 0) overlaps.push({ line, height: inRow });
    top -= heightOf(line);
    bottom -= heightOf(line);
  }
  return overlaps;
}

async function readRowHeights(sheet: ZipEntry, lastLine: number): Promise<RowHeights> {
  const heights = new Map<number, number>();
  let usual = 15;
  let line = 0;
  const walk = walkXml(sheet, {
    open(tag, { r, ht, defaultRowHeight }) {
      if (tag === 'sheetFormatPr') usual = Number(defaultRowHeight) || usual;
      if (tag !== 'row') return;
      line = Number(r) || line + 1;
      if (Number(ht) > 0) heights.set(line, Number(ht));
    },
  });
  while (line <= lastLine && !(await walk.next()).done);
  await walk.return(undefined);
  return (wanted) => heights.get(wanted) ?? usual;
}

import { limits, tooLarge } from '../../limits.js';
import type { ZipEntry } from '../zip.js';
import { relationshipId } from './parts.js';
import type { Parts } from './parts.js';
import { isTrue, readXml } from './xml.js';

/** A place on the sheet: a cell, and how far below its top edge, in points. */
export interface Corner {
  line: number;
  column: number;
  offset: number;
}

/** Where a picture, or a group of them, floats. It has either a lower corner or a height. */
export interface Anchor {
  from: Corner;
  to?: Corner;
  height?: number;
  /** Undefined for a picture that is only linked. */
  images: (ZipEntry | undefined)[];
}

const unitsPerPoint = 12_700;
const anchorTags = new Set(['twoCellAnchor', 'oneCellAnchor', 'absoluteAnchor']);

export async function readAnchors(sheet: ZipEntry, parts: Parts): Promise<Anchor[]> {
  const drawing = (await parts.relatedTo(sheet)).get('drawing');
  const related = await parts.relatedTo(drawing);
  const origin = (): Corner => ({ line: 1, column: 0, offset: 0 });
  const anchors: Anchor[] = [];
  let anchor: Anchor = { from: origin(), images: [] };
  let corner = anchor.from;
  let isHidden = false;
  let count = 0;

  await readXml(drawing, {
    open(tag, attributes) {
      if (anchorTags.has(tag)) anchor = { from: origin(), images: [] };
      else if (tag === 'from') corner = anchor.from;
      else if (tag === 'to') corner = anchor.to = origin();
      else if (tag === 'pos') anchor.from.offset ||= points(attributes.y);
      else if (tag === 'ext' && attributes.cy) anchor.height ??= points(attributes.cy);
      else if (tag === 'cNvPr') isHidden = isTrue(attributes.hidden);
      else if (tag === 'blip' && !isHidden) {
        if (++count > limits.rows) throw tooLarge('The sheet has too many pictures. Split it.');
        anchor.images.push(related.get(relationshipId(attributes, 'embed') ?? ''));
      }
    },
    close(tag, text) {
      if (tag === 'row') corner.line = (Number(text) || 0) + 1;
      else if (tag === 'col') corner.column = Number(text) || 0;
      else if (tag === 'rowOff') corner.offset = points(text);
      else if (anchorTags.has(tag) && anchor.images.length > 0) anchors.push(anchor);
    },
  });
  return anchors;
}

function points(units: string | undefined): number {
  return (Number(units) || 0) / unitsPerPoint;
}

// Which parts of an answer a release promises. Wording is free, and so is what depends on when the work is done.
import Papa from 'papaparse';
import { losses, without } from './subset.js';

/** `version` may take a new form, and `modifiedDate` is read in the database server's time zone. */
const freeInProducts = ['version', 'modifiedDate'];

/** Chunks run side by side, so rows that were still to be written get their identities in any order. */
const identities = ['productId', 'photoId', 'url', 'thumbnailUrl'];

export function statusLosses(pinned, current) {
  // An import's own warnings are bare sentences. Those of its rows have codes.
  return losses(without(['message', 'note'], { ...pinned, warnings: undefined }), current);
}

export function productLosses(pinned, current) {
  return losses(without(freeInProducts, pinned), current);
}

/** For an import that today's code has ended. A queue message is accepted only now, and its rowguids say so. */
export function endingLosses(pinned, current, { wasAccepted }) {
  const free = ['endedAt', ...identities, 'photoIds', ...(wasAccepted ? [] : ['acceptedAt', 'rowguid'])];
  return statusLosses(without(free, pinned), current);
}

/** For products that today's code may have written, with thumbnails of its own making. */
export function newProductLosses(pinned, current) {
  return productLosses(without([...identities, 'rowguid', 'thumbnailHash'], pinned), current);
}

export function csvRows(text) {
  return Papa.parse(text, { header: true, skipEmptyLines: true }).data;
}

/** Columns may be added. Of a cell in `freeColumns`, all that counts is whether it is filled. */
export function csvLosses(pinned, current, freeColumns) {
  function promised(text) {
    const rows = csvRows(text);
    for (const row of rows) {
      for (const column of freeColumns.filter((name) => name in row)) row[column] = row[column] !== '';
    }
    return { hasByteOrderMark: text.startsWith('\ufeff'), rows };
  }
  return losses(promised(pinned), promised(current));
}

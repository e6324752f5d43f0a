import type { Services } from '../../services.js';
import { byteOrderMark, csvLines } from '../../files/write-csv.js';
import { Progress } from './progress.js';
import { resultLines, resultsHeader, sentences } from './results-csv.js';
import { readResults } from './results.js';
import type { Manifest } from '../stored/manifest.js';

/** No field answers to these names, so the file can be uploaded as it is. */
const reasonColumns = ['importLine', 'importError'];

export async function* resultsCsv(services: Services, manifest: Manifest): AsyncGenerator<string> {
  const progress = await Progress.read(services.catalog, manifest);
  const isMapped = manifest.mapping !== undefined;
  yield resultsHeader(isMapped);
  for (const [chunk, receipt] of progress.receipts.entries()) {
    const { results } = await readResults(services, manifest, chunk, receipt !== undefined);
    yield resultLines(results, isMapped);
  }
}

/** The rejected rows with their original cells, in the original separator, and the reason beside each. */
export async function* rejectedCsv(services: Services, manifest: Manifest): AsyncGenerator<string> {
  const progress = await Progress.read(services.catalog, manifest);
  const header = manifest.columns.map(({ column }) => column);
  // A file that has been round once already has our two columns.
  const kept = [...header.keys()].filter((index) => !reasonColumns.includes(header[index] ?? ''));
  const delimiter = manifest.source?.delimiter;
  yield byteOrderMark + csvLines([[...kept.map((index) => header[index]), ...reasonColumns]], delimiter);

  for (const [chunk, receipt] of progress.receipts.entries()) {
    if (progress.countsOf(chunk).rejected === 0) continue;
    const chunkResults = await readResults(services, manifest, chunk, receipt !== undefined);
    const originals = chunkResults.originalCells();
    const rows = chunkResults.results.flatMap(({ outcome, row, line, errors }, at) => {
      if (outcome !== 'rejected') return [];
      const cells = originals[at] ?? [];
      // Written out tidily, a row whose cells have shifted would pass. A cell beyond the header stops that.
      const isShifted = delimiter !== undefined && errors?.some(({ code }) => code === 'malformed');
      const surplus = isShifted
        ? [...cells.slice(header.length), 'Mend the row, then clear its cells after importError.']
        : [];
      return [[...kept.map((index) => cells[index]), line ?? row, sentences(errors), ...surplus]];
    });
    yield csvLines(rows, delimiter);
  }
}

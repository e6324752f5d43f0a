import { openSource } from '../../files/open-source.js';
import { ProductReader } from '../../files/product-reader.js';
import type { Reading } from '../../files/reading.js';
import { sourceInfoOf } from '../../files/source-info.js';
import type { Upload } from '../../files/upload.js';
import type { Remark, Row } from '../../mapping/row.js';
import { findsProduct, missingFields } from '../../mapping/rules.js';
import type { Settings } from '../../settings.js';
import { removalsPerChunk } from '../remove/chunk-size.js';
import { blobNames } from '../stored/blob-names.js';
import type { Manifest } from '../stored/manifest.js';
import { Chunker } from './chunker.js';
import type { Staging } from './staging.js';

export type RowError = Remark & { row: number; line?: number; ref?: string };

export interface StagedUpload {
  contents: Omit<
    Manifest,
    'correlationId' | 'uploadId' | 'acceptedAt' | 'fingerprint' | 'options' | 'attempt'
  >;
  firstErrors: RowError[];
  /** It is an insert with rows that only an upsert would take. */
  suitsUpsert: boolean;
}

const maxListedErrors = 100;

function rowsPerChunk({ model, options }: Reading, { chunkRows }: Settings): number {
  return options.mode === 'delete' ? Math.min(chunkRows, removalsPerChunk(model.product)) : chunkRows;
}

function lacksOnlyWhatIsNew({ model, options }: Reading, { values, errors }: Row): boolean {
  const [match] = model.product.match;
  if (options.mode !== 'insert' || !match || !errors?.every(({ code }) => code === 'required')) return false;
  return findsProduct(match, values) && missingFields(model, values).length > 0;
}

/** Reads and checks an upload, and writes its images and chunks to storage as it goes. */
export async function stageUpload(
  upload: Upload,
  reading: Reading,
  staging: Staging,
  settings: Settings,
): Promise<StagedUpload> {
  const reader = new ProductReader(await openSource(upload, reading), reading, (hash, bytes) =>
    staging.put(blobNames.image(staging.uploadId, hash), bytes.length, () => bytes),
  );
  const chunker = new Chunker(
    staging,
    rowsPerChunk(reading, settings),
    reading.model.photos?.isShared ?? true,
  );
  const firstErrors: RowError[] = [];
  let hasVersions = false;
  let suitsUpsert = false;
  for await (const batch of reader.batches()) {
    for (const { row, line, ref, version, errors } of batch.map((item) => item.row)) {
      hasVersions ||= version !== undefined;
      if (errors && firstErrors.length < maxListedErrors)
        firstErrors.push(...errors.map((error) => ({ row, line, ref, ...error })));
    }
    suitsUpsert ||= batch.some(({ row }) => lacksOnlyWhatIsNew(reading, row));
    await chunker.add(batch);
  }
  const chunks = await chunker.finish();

  const isOrdered = chunker.hasDistantFollowers || reader.needsOrder;
  const contents = {
    mapping: reading.model.hash,
    source: sourceInfoOf(reader.source, upload),
    columns: reader.columns,
    warnings: [...reading.warnings],
    ...chunks,
    hasImages: reader.library.storedCount > 0,
    lanes: isOrdered ? 1 : settings.lanes,
    isOrdered,
    findsEachOnce: reader.findsEachOnce || undefined,
    checksVersionsLater: hasVersions && chunker.hasDistantFollowers,
  };
  return { contents, firstErrors, suitsUpsert };
}

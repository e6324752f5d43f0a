import { parseOptions } from '../../dist/shared/files/options.js';
import { joinResults } from '../../dist/shared/imports/status/results.js';
import { newUploadId } from '../../dist/shared/imports/stored/upload-id.js';
import { ChunkWriter } from '../../dist/shared/imports/work/chunk-writer.js';
import { builtInModel } from '../../dist/shared/mapping/built-in/model.js';
import { readSettings } from '../../dist/shared/settings.js';
import { slices } from '../support/rows.js';

const { chunkRows } = readSettings({
  CHUNK_ROWS: process.env.CHUNK_ROWS,
  SQLITE_PATH: '-',
  AzureWebJobsStorage: 'UseDevelopmentStorage=true',
});

function toRow({ photo, ...values }, index) {
  return {
    row: index + 1,
    values,
    photos: photo && [{ hash: photo.hash, fileName: photo.fileName, size: photo.bytes.length }],
  };
}

/** The worker's whole write: clash check, lookups, all tables and the receipt, and then the identities read back. */
export function worker(catalog, model = builtInModel) {
  return async (rows) => {
    const chunks = slices(rows.map(toRow), chunkRows);
    const manifest = {
      uploadId: newUploadId(),
      acceptedAt: new Date().toISOString(),
      options: parseOptions({}),
      chunks: chunks.map(({ length }) => ({ rows: length, rejected: 0, attempt: 0 })),
    };
    const prepared = new Map(
      rows.flatMap(({ photo }) => (photo ? [[photo.hash, { ...photo, hashName: photo.thumbnailName }]] : [])),
    );
    const images = { prepared, damaged: new Set(), prepare: async () => {} };

    const reported = [];
    for (const [chunk, chunkOfRows] of chunks.entries()) {
      await new ChunkWriter({
        catalog,
        model,
        manifest,
        chunk,
        rows: chunkOfRows,
        images,
        earlierLeaders: new Map(),
        log: console,
      }).write();
      const receipt = await catalog.readReceipt({ uploadId: manifest.uploadId, chunk, attempt: 0 });
      for (const { productId, photoIds } of joinResults(manifest, chunkOfRows, receipt))
        reported.push({ productId, photoId: photoIds[0] });
    }
    return reported;
  };
}

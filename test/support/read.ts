import { openSource } from '../../shared/files/open-source.js';
import { parseOptions } from '../../shared/files/options.js';
import { ProductReader } from '../../shared/files/product-reader.js';
import { Reading } from '../../shared/files/reading.js';
import { Scratch } from '../../shared/files/scratch.js';
import { receiveUpload } from '../../shared/files/upload.js';
import { builtInModel } from '../../shared/mapping/built-in/model.js';
import { toBody } from './samples.js';

/** Reads an upload as the service does, with no storage behind it. */
export async function read(upload, options = {}, model = builtInModel) {
  const scratch = new Scratch();
  try {
    const reading = new Reading(model, parseOptions(options), scratch);
    const images = new Map();
    const opened = await openSource(await receiveUpload(await toBody(upload), scratch), reading);
    const reader = new ProductReader(opened, reading, async (hash, bytes) => void images.set(hash, bytes));
    const rows = [];
    for await (const batch of reader.batches()) rows.push(...batch.map(({ row }) => row));
    return {
      rows,
      values: rows.map(({ values }) => values),
      errors: rows.map(({ errors }) => errors?.map(({ field, code }) => `${field}:${code}`).join()),
      fields: Object.fromEntries(reader.columns.map(({ column, field }) => [column, field])),
      warnings: [...reading.warnings].join('\n'),
      source: reader.source,
      images,
    };
  } finally {
    await scratch.close();
  }
}

/** What one column's cells are read as: the value, or the error's code. */
export async function readColumn(field, cells, options) {
  const header = field === 'listPrice' ? 'name\tlistPrice' : `name\t${field}\tlistPrice`;
  const lines = cells.map((cell, index) => `Item ${index}\t${cell}${field === 'listPrice' ? '' : '\t1'}`);
  const { rows } = await read([header, ...lines].join('\n'), options);
  return rows.map(({ values, errors }) => errors?.[0].code ?? values[field]);
}

export function refusal(status, code, message) {
  return {
    status,
    code,
    message: { asymmetricMatch: (text) => message.test(text), toString: () => String(message) },
  };
}

import { Problem } from '../problem.js';

export const megabyte = 1024 * 1024;

export const limits = {
  requestBytes: 100 * megabyte,
  rows: 1_000_000,
  columns: 1000,
  cellLength: 32_767,
  /** One line of a delimited file. Also bounds what an unclosed quote can swallow. */
  rowLength: megabyte,
  imageBytes: 25 * megabyte,
  imagePixels: 120_000_000,
  imageBytesPerProduct: 100 * megabyte,
  unpackedBytes: 500 * megabyte,
  /** Entries of a zip, and parts of a form. */
  files: 50_000,
  jsonDepth: 32,
  jsonTokensPerProduct: 50_000,
};

export function tooLarge(message: string): Problem {
  return new Problem(413, 'too_large', message);
}

export function requestTooLarge(): Problem {
  return tooLarge(`An upload may hold ${limits.requestBytes / megabyte} MB. Split it, or zip it.`);
}

export function tooManyColumns(): Problem {
  return tooLarge(
    `An upload may have ${limits.columns} different columns or keys. Remove those you don't need.`,
  );
}

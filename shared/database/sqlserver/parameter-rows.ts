import { combine, parameter, tsql } from './statements.js';
import type { Parameters, Statement } from './statements.js';

/** A few rows as the table `j`. Each cell is a parameter of its own, so any text arrives as it is. */
export function parameterRows(name: string, rows: Parameters[]): Statement {
  const columns = Object.keys(rows[0] ?? {});
  const values = rows.map((row, at) => {
    const cells = columns.map((column) => parameter(`${name}${at}${column}`, row[column] ?? ''));
    return tsql`(${combine(cells, ', ')})`;
  });
  return tsql`(VALUES ${combine(values, ', ')}) AS j (${columns.join(', ')})`;
}

/** In the type of our own columns, so that the server seeks instead of converting them. */
export const sentUploadId = 'CAST(j.uploadId AS varchar(32)) COLLATE Latin1_General_BIN2';

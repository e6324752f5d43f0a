import type { FailureKind } from '../../catalog-error.js';
import type { Change } from '../../changes.js';
import type { ImportRecord, NewReceipt } from '../../history.js';
import type { Database } from '../database.js';
import { forgetImport, recordImport } from '../import-history.js';
import { addReceipts } from '../receipts.js';
import { write } from '../write.js';

/** Something to be written. */
export type Job =
  | { kind: 'changes'; changes: Change[]; receipt?: NewReceipt }
  | { kind: 'receipts'; receipts: NewReceipt[] }
  | { kind: 'record'; record: ImportRecord }
  | { kind: 'forget'; uploadId: string };

/** The messages between the threads. */
export interface Order {
  id: number;
  job: Job;
  /** The memory of all bytes in the job. */
  transfers: ArrayBuffer[];
}

export interface Reply {
  id: number;
  failure?: { kind: FailureKind; message: string; rule?: string };
}

const mostRowsOfSmallJob = 100;

export function runJob(db: Database, job: Job): void {
  switch (job.kind) {
    case 'changes':
      return write(db, job.changes, job.receipt);
    case 'receipts':
      return addReceipts(db, job.receipts);
    case 'record':
      return recordImport(db, job.record);
    case 'forget':
      return forgetImport(db, job.uploadId);
  }
}

/** Its commit takes longer than its work. A trial, which rolls back, cannot share a transaction. */
export function isSmall({ job, transfers }: Order): boolean {
  if (job.kind !== 'changes') return job.kind === 'record';
  const rows = job.changes.reduce((sum, change) => sum + ('rows' in change ? change.rows.length : 0), 0);
  return job.receipt !== undefined && rows <= mostRowsOfSmallJob && transfers.length === 0;
}

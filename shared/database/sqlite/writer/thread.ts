// Runs in a thread of its own, on a connection of its own.
import { MessageChannel, parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import type { MessagePort } from 'node:worker_threads';
import { Database } from '../database.js';
import { isSmall } from './jobs.js';
import type { Order } from './jobs.js';
import { fromPortable } from './portable.js';
import { failed, runTogether } from './run-orders.js';
import { WriteAheadLog } from './write-ahead-log.js';

const port = parentPort as MessagePort;
/** It holds the pages that a chunk changes. A reader's cache can be small, since each commit empties it. */
const cacheMegabytes = 32;

const small: Order[] = [];
const large: Order[] = [];
let db: Database | undefined;
let log: WriteAheadLog | undefined;
let isCopyingLog = false;
let mustClose = false;

function take(message: Order | 'close'): void {
  if (message === 'close') return void (mustClose = true);
  const { job } = message;
  if (job.kind === 'changes') job.changes = job.changes.map(fromPortable);
  (isSmall(message) ? small : large).push(message);
}

/** Moved to a closed port, memory is freed at once. This thread makes too little garbage to collect it in time. */
function free(buffers: ArrayBuffer[]): void {
  const { port1: nowhere } = new MessageChannel();
  nowhere.close();
  nowhere.postMessage(null, buffers);
}

function answer(orders: Order[]): void {
  if (orders.length === 0) return;
  try {
    db ??= new Database(workerData as string, cacheMegabytes);
    log ??= new WriteAheadLog(db);
  } catch (error) {
    return port.postMessage(orders.map((order) => failed(order, error, 'unavailable')));
  }
  port.postMessage(runTogether(db, orders));
  for (const { transfers } of orders) if (transfers.length > 0) free(transfers);
}

function takeWaiting(): void {
  for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
    take(next.message as Order | 'close');
}

function copyLogIfLong(): void {
  if (isCopyingLog || !log?.isLong) return;
  isCopyingLog = true;
  void log.copyBack().then(() => {
    isCopyingLog = false;
    work();
  });
}

/** While the log is copied back, a large write would lengthen it faster than that. */
function mayWriteLarge(): boolean {
  return large.length > 0 && !isCopyingLog;
}

/** Small and large take turns, so that one product waits for one chunk at most, and no chunk waits for ever. */
function work(): void {
  for (takeWaiting(); small.length > 0 || mayWriteLarge(); takeWaiting()) {
    answer(small.splice(0));
    if (mayWriteLarge()) answer(large.splice(0, 1));
    copyLogIfLong();
  }
  if (!mustClose || isCopyingLog) return;
  db?.close();
  port.close();
}

port.on('message', (first: Order | 'close') => {
  take(first);
  work();
});

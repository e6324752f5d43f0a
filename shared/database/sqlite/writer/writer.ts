import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { packageRoot } from '../../../package-root.js';
import { messageOf } from '../../../problem.js';
import { CatalogError } from '../../catalog-error.js';
import type { Job, Order, Reply } from './jobs.js';
import { toPortable } from './portable.js';

const script = join(packageRoot, 'dist/shared/database/sqlite/writer/thread.js');

/** Hands writes to a thread, so that no request waits for a commit or a lock that is not its own. */
export class Writer {
  #thread?: Worker;
  #waiting = new Map<number, (failure: Reply['failure']) => void>();
  #nextId = 0;
  #isClosing = false;

  constructor(private readonly path: string) {}

  async run(job: Job): Promise<void> {
    const thread = (this.#thread ??= this.#start());
    const id = this.#nextId++;
    const transfers: ArrayBuffer[] = [];
    const portable =
      job.kind === 'changes'
        ? { ...job, changes: job.changes.map((each) => toPortable(each, transfers)) }
        : job;
    thread.postMessage({ id, job: portable, transfers } satisfies Order, transfers);
    thread.ref();
    const failure = await new Promise<Reply['failure']>((resolve) => this.#waiting.set(id, resolve));
    if (failure) throw Object.assign(new CatalogError(failure.kind, failure.message), { rule: failure.rule });
  }

  /** What was handed over is written first. */
  async close(): Promise<void> {
    const thread = this.#thread;
    if (!thread) return;
    this.#isClosing = true;
    thread.postMessage('close');
    thread.ref();
    await once(thread, 'exit').catch(() => undefined);
  }

  #start(): Worker {
    const thread = new Worker(script, {
      workerData: this.path,
      execArgv: [],
      // Nothing lives long there. With lower limits than its own, V8 lets less garbage pile up.
      resourceLimits: { maxYoungGenerationSizeMb: 6, maxOldGenerationSizeMb: 1000 },
    });
    let cause = 'it was closed';
    thread.on('message', (replies: Reply[]) => {
      for (const reply of replies) this.#settle(reply);
      // An idle thread must not keep a command from ending.
      if (this.#waiting.size === 0 && !this.#isClosing) thread.unref();
    });
    thread.on('error', (error) => (cause = messageOf(error)));
    thread.on('exit', () => {
      this.#thread = undefined;
      this.#isClosing = false;
      const message = `The thread that writes to SQLite has ended: ${cause}`;
      for (const id of [...this.#waiting.keys()])
        this.#settle({ id, failure: { kind: 'transient', message } });
    });
    return thread;
  }

  #settle({ id, failure }: Reply): void {
    this.#waiting.get(id)?.(failure);
    this.#waiting.delete(id);
  }
}

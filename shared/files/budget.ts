import { EventEmitter, once } from 'node:events';
import { Problem } from '../problem.js';
import { limits, megabyte, tooLarge } from './limits.js';

/** Bytes. */
export interface Room {
  disk: number;
  memory: number;
}

/** The process has no room for an upload now. It will have, so the upload should come again. */
export class Busy extends Problem {
  constructor() {
    super(503, 'busy', 'The service has no room for this upload at the moment. Send it again shortly.');
  }
}

/** What one upload holds of the budget. */
export interface Share {
  /** Waits for the room. Calls must not overlap. */
  take(kind: keyof Room, bytes: number): Promise<void>;
  release(): void;
}

interface Holder extends Room {
  wants?: { kind: keyof Room; bytes: number };
}

/** The largest request, and the most that it may unpack to. */
const maxDiskPerUpload = limits.requestBytes + limits.unpackedBytes;

/** The temporary disk and the memory that all uploads in this process may use together. */
export class Budget {
  #holders = new Set<Holder>();
  #events = new EventEmitter().setMaxListeners(0);

  /** The wait leaves most of the 230 seconds that Azure gives a request. */
  constructor(
    private readonly capacity: Room,
    private readonly patienceMs = 30_000,
  ) {}

  share(): Share {
    const holder: Holder = { disk: 0, memory: 0 };
    this.#holders.add(holder);
    return {
      take: (kind, bytes) => this.#take(holder, kind, bytes),
      release: () => {
        this.#holders.delete(holder);
        this.#events.emit('released');
      },
    };
  }

  async #take(holder: Holder, kind: keyof Room, bytes: number): Promise<void> {
    if (kind === 'disk' && holder.disk + bytes > maxDiskPerUpload) {
      throw tooLarge(
        `An upload, with all that it unpacks to, may hold ${maxDiskPerUpload / megabyte} MB. Split it.`,
      );
    }
    holder.wants = { kind, bytes };
    try {
      let signal: AbortSignal | undefined;
      while (this.#isBlocked(holder)) {
        if (holder.disk + holder.memory > 0 && this.#isDeadlocked()) throw new Busy();
        signal ??= AbortSignal.timeout(this.patienceMs);
        await once(this.#events, 'released', { signal }).catch(() => {
          throw new Busy();
        });
      }
      holder[kind] += bytes;
    } finally {
      holder.wants = undefined;
    }
  }

  /** An upload that is alone may go over the budget, so that a small one never refuses a file for good. */
  #isBlocked(holder: Holder): boolean {
    if (!holder.wants) return false;
    const { kind, bytes } = holder.wants;
    const used = [...this.#holders].reduce((sum, each) => sum + each[kind], 0);
    return used > holder[kind] && used + bytes > this.capacity[kind];
  }

  /** Every upload that holds room is waiting for more, so one of them must give way. */
  #isDeadlocked(): boolean {
    return [...this.#holders].every((each) => each.disk + each.memory === 0 || this.#isBlocked(each));
  }
}

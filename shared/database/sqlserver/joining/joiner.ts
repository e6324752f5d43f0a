import { mustWait } from '../../catalog-error.js';

interface Call<Item, Result> {
  item: Item;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

/** Of one kind of call. */
interface Line<Item, Result> {
  running: number;
  waiting: Call<Item, Result>[];
  timer?: NodeJS.Timeout;
}

/** A batch takes 2,100 parameters, and a call brings up to a dozen of its own. */
const mostCallsTogether = 32;
/** A batch may be waiting for a lock, which must not hold up the calls behind it. */
const longestWaitMs = 50;

/** Runs a call at once if none of its kind is under way. Those that come meanwhile are run together. */
export class Joiner<Item, Result> {
  #lines = new Map<string, Line<Item, Result>>();

  /** `runTogether` gives a result for each item. If it fails, it has changed nothing or may be called again. */
  constructor(private readonly runTogether: (items: Item[]) => Promise<Result[]>) {}

  run(item: Item, kind = ''): Promise<Result> {
    const line = this.#lines.get(kind) ?? { running: 0, waiting: [] };
    this.#lines.set(kind, line);
    return new Promise((resolve, reject) => {
      line.waiting.push({ item, resolve, reject });
      if (line.running === 0 || line.waiting.length >= mostCallsTogether) void this.#start(kind, line);
      else line.timer ??= setTimeout(() => void this.#start(kind, line), longestWaitMs);
    });
  }

  async #start(kind: string, line: Line<Item, Result>): Promise<void> {
    clearTimeout(line.timer);
    line.timer = undefined;
    line.running++;
    await this.#answer(line.waiting.splice(0));
    line.running--;
    if (line.waiting.length > 0) void this.#start(kind, line);
    else if (line.running === 0) this.#lines.delete(kind);
  }

  async #answer(calls: Call<Item, Result>[]): Promise<void> {
    try {
      const results = await this.runTogether(calls.map(({ item }) => item));
      calls.forEach((call, at) => call.resolve(results[at] as Result));
    } catch (error) {
      // An outage or a timeout concerns all, and a write may have committed before it. Anything else is one's fault.
      if (calls.length === 1 || mustWait(error)) for (const call of calls) call.reject(error);
      else await Promise.all(calls.map((call) => this.#answer([call])));
    }
  }
}

/** For calls that are all of one kind. */
export function joining<Item, Result>(
  runTogether: (items: Item[]) => Promise<Result[]>,
): (item: Item) => Promise<Result> {
  const joiner = new Joiner(runTogether);
  return (item) => joiner.run(item);
}

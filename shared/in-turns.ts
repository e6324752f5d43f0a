// One product takes some twenty steps of input and output, and each waits for whatever holds the event loop.
// So work on many rows pauses often.
import { setImmediate } from 'node:timers/promises';
import { Mutex } from 'async-mutex';

/** A few milliseconds of work, for anything that is done row by row. */
export const itemsPerTurn = 200;

const longWork = new Mutex();
const nextTurn = new Mutex();

/** Between two steps of work on so many items. Of all that pause here, one goes on in each turn of the event loop. */
export async function giveWay(itemCount: number): Promise<void> {
  if (itemCount > itemsPerTurn) await nextTurn.runExclusive(() => setImmediate());
}

/** As `items.map`. Long lists go one after another, so that their pauses stay close. */
export async function mapInTurns<Item, Result>(
  items: Item[],
  map: (item: Item) => Result,
): Promise<Result[]> {
  if (items.length <= itemsPerTurn) return items.map((item) => map(item));
  return longWork.runExclusive(async () => {
    const results: Result[] = [];
    for await (const slice of inTurns(items)) for (const item of slice) results.push(map(item));
    return results;
  });
}

export async function* inTurns<Item>(items: Item[]): AsyncGenerator<Item[]> {
  for (let start = 0; start < items.length; start += itemsPerTurn) {
    await giveWay(items.length);
    yield items.slice(start, start + itemsPerTurn);
  }
}

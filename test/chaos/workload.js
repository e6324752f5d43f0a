import sharp from 'sharp';

/** A small seeded generator (mulberry32), so that a seed always gives the same uploads. */
export function seededRandom(seed) {
  let state = seed;
  return (below) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * below);
  };
}

const steadyCount = 50;

/** One client's uploads. Clients share categories, locations and photos, and each has products of its own. */
export class Workload {
  #batches = 0;

  constructor(client, seed, tables) {
    this.tables = tables;
    this.client = client;
    this.random = seededRandom(seed);
  }

  /** The products that imports change only to be undone. It must have ended before the others are sent. */
  async first() {
    const rows = this.#some(`R${this.client}`, 0, steadyCount);
    for (const [index, row] of rows.entries()) if (index % 3 === 0) row.photos = [await photo(index)];
    return { mode: 'insert', rows };
  }

  /** The kinds take turns, so that a short run has each. */
  async next() {
    const batch = this.#batches++;
    const turn = (batch + this.client * 2) % 6;
    if (turn === 0) return this.#toUndo(batch);
    if (turn === 2) return this.#upsert();
    return turn === 1 || turn === 5 ? this.#comingOrGoing() : this.#insert(batch);
  }

  #toUndo(batch) {
    const mode = ['delete', 'upsert', 'insert'][(Math.floor(batch / 6) + this.client) % 3];
    const prefix = mode === 'insert' ? `J${this.client}-${batch}` : `R${this.client}`;
    return {
      mode,
      rows: this.#some(prefix, this.random(10), 1 + this.random(steadyCount - 10)),
      isUndone: true,
    };
  }

  /** Upserts and deletes of the same products, which may overtake each other. */
  #comingOrGoing() {
    const rows = this.#some(`D${this.client}`, this.random(10), 1 + this.random(30));
    return { mode: this.random(2) === 0 ? 'delete' : 'upsert', rows, mayBeDeleted: true };
  }

  #some(prefix, first, count) {
    return Array.from({ length: count }, (_, index) => this.#product(`${prefix}-${first + index}`));
  }

  async #insert(batch) {
    const rows = [];
    for (let index = this.random(70); index >= 0; index--) {
      const row = this.#product(`C${this.client}-${batch}-${index}`);
      if (this.random(4) === 0) row.photos = [await photo(batch * 3 + this.random(6))];
      if (this.random(25) === 0) row.size = 'too long';
      rows.push(row);
    }
    return { mode: 'insert', rows: [this.#product(`C${this.client}-${batch}`), ...rows] };
  }

  /** The same few products again and again, so that upserts which overtake each other show. */
  #upsert() {
    return { mode: 'upsert', rows: this.#some(`U${this.client}`, this.random(20), 1 + this.random(40)) };
  }

  #product(productNumber) {
    return {
      productNumber,
      name: `Item ${productNumber}`,
      listPrice: `${this.random(1000)}.9900`,
      ...this.tables.details(this.random),
    };
  }
}

async function photo(number) {
  const create = {
    width: 8 + (number % 200),
    height: 8 + Math.floor(number / 200),
    channels: 3,
    background: 'teal',
  };
  return { fileName: `${number}.png`, data: (await sharp({ create }).png().toBuffer()).toString('base64') };
}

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

/** One client's uploads. Clients share categories, locations and photos, and each has products of its own. */
export class Workload {
  #batches = 0;

  constructor(client, seed, tables) {
    this.tables = tables;
    this.client = client;
    this.random = seededRandom(seed);
  }

  async next() {
    const batch = this.#batches++;
    return this.random(5) < 2 ? this.#upsert() : this.#insert(batch);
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
    const first = this.random(20);
    const rows = Array.from({ length: 1 + this.random(40) }, (_, index) =>
      this.#product(`U${this.client}-${first + index}`),
    );
    return { mode: 'upsert', rows };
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

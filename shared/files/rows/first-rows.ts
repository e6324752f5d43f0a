import { hash } from 'node:crypto';

const slotSize = 3;

/**
 * Remembers which row first used a key. It keeps 64 bits of a hash in a typed array, because a Map of a
 * million names and numbers would take several hundred megabytes. Among three million keys, the chance that two
 * are mistaken for each other is one in four million, and the cost a rejected row.
 */
export class FirstRows {
  #slots = new Uint32Array(slotSize * 64);
  #count = 0;

  get(key: Key): number | undefined {
    return this.#slots[this.#find(key) + 2] || undefined;
  }

  add(key: Key, row: number): void {
    const slot = this.#find(key);
    if (this.#slots[slot + 2]) return;
    this.#slots[slot] = key.high;
    this.#slots[slot + 1] = key.low;
    this.#slots[slot + 2] = row;
    if (++this.#count * slotSize > this.#slots.length * 0.7) this.#grow();
  }

  /** The slot that holds the key, or the free one where it belongs. */
  #find({ high, low }: Key): number {
    const slots = this.#slots;
    let slot = (low % (slots.length / slotSize)) * slotSize;
    while (slots[slot + 2] && (slots[slot] !== high || slots[slot + 1] !== low)) {
      slot = (slot + slotSize) % slots.length;
    }
    return slot;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Uint32Array(old.length * 2);
    this.#count = 0;
    for (let slot = 0; slot < old.length; slot += slotSize) {
      const row = old[slot + 2];
      if (row) this.add({ high: old[slot] ?? 0, low: old[slot + 1] ?? 0 }, row);
    }
  }
}

export interface Key {
  high: number;
  low: number;
}

export function keyOf(text: string): Key {
  const digest = hash('sha256', text);
  return { high: parseInt(digest.slice(0, 8), 16), low: parseInt(digest.slice(8, 16), 16) };
}

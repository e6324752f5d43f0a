/**
 * Whole numbers by index, 0 where none is set. They lie outside the heap, which the collector lets grow to several
 * times what it holds.
 */
export class NumberTable {
  #numbers = new Uint32Array(64);

  get(index: number): number {
    return this.#numbers[index] ?? 0;
  }

  set(index: number, value: number): void {
    if (index >= this.#numbers.length) {
      const grown = new Uint32Array(index * 2);
      grown.set(this.#numbers);
      this.#numbers = grown;
    }
    this.#numbers[index] = value;
  }
}

import fc from 'fast-check';

/** Draws from fast-check one value after another, since what can be drawn depends on all that came before. */
export class Dice {
  #draw;

  constructor(seed) {
    [this.#draw] = fc.sample(fc.gen(), { seed, numRuns: 1, unbiased: true });
  }

  between = (min, max) => this.#draw(fc.integer, { min, max });
  chance = (percent) => this.between(1, 100) <= percent;
  oneOf = (items) => items[this.between(0, items.length - 1)];
  times = (min, max, make) => Array.from({ length: this.between(min, max) }, (_, index) => make(index));

  /** Different ones, in any order. */
  someOf = (items, min, max = items.length) =>
    this.#draw(fc.shuffledSubarray, items, { minLength: min, maxLength: Math.min(max, items.length) });
}

/** Why a cell cannot be used. The message continues a sentence that begins with the field and its value. */
export class Fault {
  constructor(
    readonly code: string,
    readonly message: string,
  ) {}
}

export type DecimalMark = 'dot' | 'comma';
export type DateOrder = 'dmy' | 'mdy';

/**
 * The readings that a text allows, by convention. `2,400` has one for each decimal mark, `2,40` only one for
 * `comma`, and `24` the same for both.
 */
export type Readings<Convention extends string> = Partial<Record<Convention, string>>;

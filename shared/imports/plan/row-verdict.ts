import type { Remark } from '../../mapping/row.js';
import type { Stamps } from './stamps.js';

export interface PartState {
  differs: boolean;
  hasValue: boolean;
  /** Names the part to the user. */
  label?: string;
}

/** Gathers what speaks against one input row. Nothing that the row would do takes effect if it has errors. */
export class RowVerdict {
  readonly errors: Remark[] = [];
  readonly superseded: string[] = [];
  /** A new product has none. */
  stamps?: Stamps;
  #parts: string[] = [];
  #undoings: (() => void)[] = [];

  /** The row has a version, so it rests on all that was read. */
  constructor(readonly isVersioned: boolean) {}

  reject(error: Remark): void {
    if (!this.errors.some(({ message }) => message === error.message)) this.errors.push(error);
  }

  /** Says whether a part that the row gives is to be written: it differs, and no later import has set it. */
  takes(part: string, { differs, hasValue, label = part }: PartState): boolean {
    if (this.stamps?.isOvertaken(part, hasValue)) {
      if (differs) this.superseded.push(label);
      return false;
    }
    this.#parts.push(part);
    return differs;
  }

  isOvertaken(part: string): boolean {
    return this.stamps?.isOvertaken(part, false) ?? false;
  }

  /** For what the row has to make known at once, so that its own later parts see it. */
  ifRejected(undo: () => void): void {
    this.#undoings.push(undo);
  }

  get stands(): boolean {
    return this.errors.length === 0;
  }

  /** Says whether the row stands. */
  settle(): boolean {
    const { stands } = this;
    if (stands) for (const part of this.#parts) this.stamps?.stamp(part);
    else this.withdraw();
    return stands;
  }

  withdraw(): void {
    for (const undo of this.#undoings.splice(0).reverse()) undo();
  }

  get warnings(): Remark[] | undefined {
    if (this.superseded.length === 0) return undefined;
    const message = `Not applied, because an import accepted later has already set it: ${[...new Set(this.superseded)].join(', ')}.`;
    return [{ field: null, code: 'superseded', message }];
  }
}

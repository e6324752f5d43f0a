import type { Remark } from '../../mapping/row.js';
import type { Stamps } from './stamps.js';

/** What one row would do to a product. Nothing of it takes effect if it has errors. */
export class RowVerdict {
  readonly errors: Remark[] = [];
  readonly superseded: string[] = [];
  #parts: string[] = [];

  /** A new product has no stamps. */
  constructor(private readonly stamps?: Stamps) {}

  /**
   * Says whether a part that the row gives is to be written: it differs, and no later import has set it.
   * `label` names the part to the user.
   */
  takes(part: string, state: { differs: boolean; hasValue: boolean; label?: string }): boolean {
    if (this.stamps?.isOvertaken(part, state.hasValue)) {
      if (state.differs) this.superseded.push(state.label ?? part);
      return false;
    }
    this.#parts.push(part);
    return state.differs;
  }

  isOvertaken(part: string): boolean {
    return this.stamps?.isOvertaken(part, false) ?? false;
  }

  confirm(): void {
    for (const part of this.#parts) this.stamps?.stamp(part);
  }

  get warnings(): Remark[] | undefined {
    if (this.superseded.length === 0) return undefined;
    const message = `Not applied, because an import accepted later has already set it: ${this.superseded.join(', ')}.`;
    return [{ field: null, code: 'superseded', message }];
  }
}

import type { Row } from '../../mapping/row.js';
import type { SearchNote } from '../stored/chunk-notes.js';

export type Refusal = SearchNote['refused'][number];

/** Writes some rows and rolls back. Gives the database's refusal, if there is one. */
export type Trial = (rows: Row[]) => Promise<{ kind: Refusal; message: string; rule?: string } | undefined>;

function leaderOf(row: Row): number {
  return row.follows ?? row.row;
}

/**
 * Finds the products that a constraint or trigger refuses. A product's further rows stand or fall with it.
 *
 * It moves through the chunk with a window that doubles when a trial passes and halves when one fails. So a single
 * wrong row costs a few dozen trials, and a chunk of wrong rows one trial each. Its whole state is the note.
 */
export class CulpritSearch {
  constructor(
    private readonly rows: Row[],
    readonly note: SearchNote = { refused: {}, passes: 0 },
  ) {}

  get isUnderWay(): boolean {
    return this.note.next !== undefined;
  }

  get culpritCount(): number {
    return Object.keys(this.note.refused).length;
  }

  refusalOf(row: Row): Refusal | undefined {
    return this.note.refused[leaderOf(row)];
  }

  ruleOf(row: Row): string | undefined {
    return this.note.rules?.[leaderOf(row)];
  }

  /** Starts a pass over the chunk, or goes on with one. False if the deadline came before its end. */
  async run(
    trial: Trial,
    deadline: number,
    onCulprit: (row: number, reason: string) => void,
  ): Promise<boolean> {
    const { note } = this;
    const leaders = [...new Set(this.rows.map(leaderOf))].sort((a, b) => a - b);
    const next = (note.next ??= { row: 0, size: leaders.length });

    for (;;) {
      const window = leaders.filter((row) => row >= next.row && !note.refused[row]).slice(0, next.size);
      const last = window.at(-1);
      if (last === undefined) break;

      // Products that pass apart and fail together clash with each other, so later passes include the earlier ones.
      const first = note.passes === 0 ? next.row : 0;
      const rows = this.rows.filter(
        (row) => leaderOf(row) >= first && leaderOf(row) <= last && !this.refusalOf(row),
      );
      let refusal = await trial(rows);
      // A lost race can fail one trial. It cannot fail the next, which finds the winner's row.
      if (refusal?.kind === 'duplicate' && window.length === 1) refusal = await trial(rows);

      if (refusal && window.length === 1) {
        note.refused[last] = refusal.kind;
        if (refusal.rule) (note.rules ??= {})[last] = refusal.rule;
        onCulprit(last, refusal.message);
      }
      if (!refusal) next.row = last + 1;
      next.size = refusal ? Math.ceil(window.length / 2) : window.length * 2;
      if (Date.now() > deadline) return false;
    }
    note.next = undefined;
    note.passes++;
    return true;
  }
}

import type { Check } from '../../database/changes.js';
import { keyFromStored } from '../../database/reading.js';
import type { Search } from '../../database/reading.js';
import type { Column, Match, Model } from '../../mapping/model.js';
import { labelOf } from '../../mapping/rules.js';
import { quote } from '../../problem.js';
import type { Step, StoredRow } from '../../products/stored-rows.js';
import type { Value } from '../../values/value-type.js';
import { groupBy } from '../plan/changes/inserts.js';
import type { PlannedCell } from '../plan/planned-rows.js';
import type { RowVerdict } from '../plan/row-verdict.js';
import { NotedValue } from '../stored/journal.js';
import { conflict } from './undo-context.js';

interface Wish {
  match: Match;
  values: Value[];
  verdict: RowVerdict;
  /** The product itself, which may hold the values in another spelling. */
  own?: StoredRow;
  isFree?: boolean;
}

export function valueOfCell({ valueType }: Column, cell: PlannedCell | undefined): Value {
  const text = cell instanceof NotedValue ? cell.note.text : cell;
  return typeof text === 'string' ? valueType.fromStored(text) : null;
}

/** A product gets its earlier number or name back only if no other has taken it. */
export class MatchHolders {
  #wishes: Wish[] = [];

  constructor(private readonly model: Model) {}

  /** `cellOf` gives the columns that are written. `twins` are the matches whose values it shared before. */
  want(
    cellOf: (column: Column) => PlannedCell | undefined,
    twins: number[],
    verdict: RowVerdict,
    own?: StoredRow,
  ): void {
    for (const [place, match] of this.model.product.match.entries()) {
      const columns = match.bindings.map(({ column }) => column);
      if (twins.includes(place) || columns.every((column) => cellOf(column) === undefined)) continue;
      const values = columns.map((column) =>
        cellOf(column) === undefined ? (own?.valueAt(column) ?? null) : valueOfCell(column, cellOf(column)),
      );
      if (!values.includes(null)) this.#wishes.push({ match, values, verdict, own });
    }
  }

  ask(): Step[] {
    const { productKey } = this.model;
    return [...groupBy(this.#wishes, ({ match }) => match)].map(([match, wishes]) => ({
      find: { ...this.#search(match, wishes), select: [{ column: productKey }] },
      take: ({ rows }) => {
        for (const wish of wishes) wish.isFree = true;
        for (const { position, cells } of rows) {
          const [wish, key] = [wishes[position], keyFromStored(productKey, cells[0] ?? '')];
          if (!wish) continue;
          wish.isFree = false;
          const message = `Its earlier ${labelOf(match)} ${quote(wish.values.join(', '))} now belongs to product ${key}.`;
          if (key !== wish.own?.key) wish.verdict.reject(conflict(message, match.fields[0]?.label));
        }
      },
    }));
  }

  get checks(): Check[] {
    const unguarded = this.#wishes.filter(
      ({ match, verdict, isFree }) => !match.isUnique && verdict.stands && isFree,
    );
    return [...groupBy(unguarded, ({ match }) => match)].map(([match, wishes]) => ({
      kind: 'absent',
      ...this.#search(match, wishes),
    }));
  }

  #search({ bindings, isUnique }: Match, wishes: Wish[]): Search {
    const { table, where } = this.model.product;
    return {
      table,
      where,
      by: bindings.map(({ column }) => column),
      wanted: wishes.map(({ values }) => values),
      isUnique,
    };
  }
}

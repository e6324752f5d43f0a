import type { Match, Model } from '../../../mapping/model.js';
import { isIdMatch } from '../../../mapping/id-match.js';
import { isSet } from '../../../mapping/field.js';
import type { Step, StoredRow } from '../../../products/stored-rows.js';
import type { JournalEntry } from '../../stored/journal.js';
import type { RowEffect } from '../planned-rows.js';

export function ownMatches({ product }: Model): Match[] {
  return product.match.filter((match) => !isIdMatch(match));
}

function givesUp({ bindings }: Match, row: StoredRow, { edits }: RowEffect): boolean {
  const update = edits.updates.find(({ stored }) => stored === row);
  return edits.deletes.includes(row) || bindings.some(({ column }) => update?.set.has(column));
}

/** An undo must not give a product the value that another has, unless the two shared it before. This notes where they did. */
export function noteTwins(model: Model, entries: ReadonlyMap<RowEffect, JournalEntry>): Step[] {
  const { table, where } = model.product;
  return ownMatches(model).flatMap((match, place): Step[] => {
    if (match.isUnique) return [];
    const by = match.bindings.map(({ column }) => column);
    const asked = [...entries].flatMap(([effect, entry]) => {
      const row = effect.product?.row;
      const values = row && givesUp(match, row, effect) && by.map((column) => row.valueAt(column));
      return values && values.every(isSet) ? { entry, values } : [];
    });
    if (asked.length === 0) return [];
    const take: Step['take'] = ({ rows }) => {
      for (const { position, cells } of rows) {
        const entry = asked[position]?.entry;
        if (entry && Number(cells[0]) > 1) (entry.twins ??= []).push(place);
      }
    };
    return [
      {
        find: { table, where, by, wanted: asked.map(({ values }) => values), select: [], counts: true },
        take,
      },
    ];
  });
}

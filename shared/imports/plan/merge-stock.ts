import { quote } from '../../problem.js';
import { stockFields } from '../../mapping/fields.js';
import { fold } from '../../values/fold.js';
import type { Row, Stock } from '../../mapping/row.js';
import type { RowVerdict } from './row-verdict.js';

/** With no `was` the stock row is new, and with no `now` it is deleted. */
export interface StockEdit {
  was?: Stock;
  now?: Stock;
}

const everyLocation = 'stock';
const details = ['quantity', 'shelf', 'bin'] as const;

function partOf(location: string, detail: (typeof details)[number]): string {
  return `${detail}@${fold(location.trim())}`;
}

/** Locations that the row does not list stay as they are, unless `inventory` is null. */
export function stockEdits({ inventory }: Row, stored: Stock[], verdict: RowVerdict): StockEdit[] {
  if (inventory === undefined) return [];
  if (inventory === null) return removeAll(stored, verdict);

  return inventory.flatMap((sent): StockEdit[] => {
    const { location } = sent;
    const was = stored.find((stock) => fold(stock.location.trim()) === fold(location));
    const label = `the stock at ${quote(location)}`;
    if (verdict.isOvertaken(everyLocation) && !was) {
      verdict.superseded.push(label);
      return [];
    }
    if (!was && sent.quantity === undefined) {
      const message = `The product has no stock at ${quote(location)} yet, so the row needs a quantity.`;
      verdict.errors.push({ field: 'quantity', code: 'required', message });
    }

    const taken = details.filter(
      (detail) =>
        sent[detail] !== undefined &&
        verdict.takes(partOf(location, detail), {
          differs: sent[detail] !== was?.[detail],
          hasValue: was !== undefined,
          label: `the ${detail} at ${quote(location)}`,
        }),
    );
    if (taken.length === 0) return [];
    const start = was ?? {
      location,
      quantity: 0,
      shelf: stockFields.shelf.fallback,
      bin: stockFields.bin.fallback,
    };
    return [{ was, now: { ...start, ...Object.fromEntries(taken.map((detail) => [detail, sent[detail]])) } }];
  });
}

function removeAll(stored: Stock[], verdict: RowVerdict): StockEdit[] {
  verdict.takes(everyLocation, { differs: false, hasValue: false });
  const removable = stored.filter(({ location }) =>
    verdict.takes(partOf(location, 'quantity'), {
      differs: true,
      hasValue: true,
      label: `the stock at ${quote(location)}`,
    }),
  );
  return removable.map((was) => ({ was }));
}

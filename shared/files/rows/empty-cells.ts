import type { Field, ListField } from '../../mapping/field.js';
import { isBlank } from '../source.js';
import type { SourceRow } from '../source.js';
import type { PlacedLayout } from './columns-seen.js';
import type { Cells } from './read-fields.js';
import type { RowBuilder } from './row-builder.js';

/**
 * In an upsert, empty cells clear their values, or are noted so that the worker can count the values that they keep.
 * It comes last, since one cell can fill another's field, and a further row of a product leaves its cells empty.
 */
export function settleEmptyCells(
  { derived }: SourceRow,
  layout: PlacedLayout,
  cells: Cells,
  builder: RowBuilder,
): void {
  const { row, reading } = builder;
  const { model, options } = reading;
  const clears = options.empty === 'clear';
  const note = (label: string): void =>
    void (row.emptyColumns ??= []).push(layout.places[layout.indexOf.get(label) ?? 0] ?? 0);
  const hasColumn = ({ label }: Field | ListField): boolean =>
    layout.indexOf.has(label) && !derived?.has(label);

  for (const field of layout.present) {
    if (row.values[field.name] !== undefined || field.words.make === 'code' || !hasColumn(field)) continue;
    if (!builder.isEmpty(field, cells.of(field.label))) continue;
    if (clears) row.values[field.name] = null;
    else if (!field.isAlwaysSet) note(field.label);
  }
  for (const list of model.lists.values()) {
    if (row.values[list.name] !== undefined || !hasColumn(list) || !isBlank(cells.of(list.label))) continue;
    if (clears) row.values[list.name] = null;
    else note(list.label);
  }
  if (row.photos || !layout.indexOf.has('photos') || !isBlank(cells.of('photos'))) return;
  if (clears) row.photos = [];
  else note('photos');
}

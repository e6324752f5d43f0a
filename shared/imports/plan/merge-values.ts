import { quote } from '../../problem.js';
import type { Value } from '../../values/field-kinds.js';
import { columnFieldNames, fields } from '../../mapping/fields.js';
import type { ProductField, ProductValues, UniqueField } from '../../mapping/fields.js';
import { sameName } from '../../values/fold.js';
import type { Row } from '../../mapping/row.js';
import type { RowVerdict } from './row-verdict.js';
import { subcategoryOf } from './stored-facts.js';
import type { StoredFacts } from './stored-facts.js';

const fallbacks = columnFieldNames.flatMap((field) => {
  const { fallback } = fields[field];
  return fallback === undefined ? [] : [{ field, fallback }];
});

/** Defaults are for new products only. */
export function withDefaults(values: ProductValues, acceptedAt: string): ProductValues {
  // Not a spread: V8 takes ten times as long to add keys to an object that was made by one.
  const complete = Object.assign({}, values);
  for (const { field, fallback } of fallbacks) complete[field] ??= fallback;
  complete.sellStartDate ??= `${acceptedAt.slice(0, 10)}T00:00:00.000Z`;
  return complete;
}

/** Others write to these tables too, and may not trim their text. */
function isSame(field: ProductField, sent: Value, stored: Value | undefined): boolean {
  if (typeof sent !== 'string' || typeof stored !== 'string') return sent === stored;
  const isLookedUp = field === 'model' || field === 'subcategory' || fields[field].type.kind === 'code';
  return isLookedUp ? sameName(sent, stored.trim()) : sent === stored.trim();
}

/** The fields of a stored product that a row changes. The key that it was found by keeps its spelling. */
export function changedValues(
  row: Row,
  stored: ProductValues,
  foundBy: UniqueField,
  verdict: RowVerdict,
): ProductValues {
  const changes: ProductValues = {};
  for (const field of [...columnFieldNames, 'model'] as const) {
    const value = row.values[field];
    if (value === undefined || field === foundBy) continue;
    if (value === null && fields[field].notNull) {
      verdict.errors.push({
        field,
        code: 'required',
        message: `${field} cannot be cleared. Send a value, or leave it out.`,
      });
    } else if (
      verdict.takes(field, {
        differs: !isSame(field, value, stored[field]),
        hasValue: stored[field] !== null,
      })
    ) {
      changes[field] = value;
    }
  }
  return changes;
}

/** The category and subcategory that a row gives a product, or nothing if they stay as they are. */
export function placement(
  row: Row,
  stored: ProductValues | undefined,
  known: StoredFacts,
  verdict: RowVerdict,
): ProductValues {
  const { category, subcategory } = row.values;
  if (category === undefined && subcategory === undefined) return {};
  // A category alone does not pull a product out of a subcategory within it.
  const stays = subcategory === undefined && sameName(category, stored?.category);
  const name = stays ? stored?.subcategory : subcategoryOf(row);
  const placed =
    typeof name === 'string' && !stays
      ? resolve(row, name, known, verdict)
      : { category: null, subcategory: null };

  if (!stored) return placed;
  const differs = !isSame('subcategory', name ?? null, stored.subcategory);
  return verdict.takes('subcategory', { differs, hasValue: stored.subcategory !== null }) ? placed : {};
}

function resolve(row: Row, subcategory: string, known: StoredFacts, verdict: RowVerdict): ProductValues {
  const sent = row.values.category;
  const category = known.categoryOf(subcategory) ?? row.rivalCategory ?? sent;
  if (typeof category !== 'string') {
    const message = `The subcategory ${quote(subcategory)} is new, so the row must name its category.`;
    verdict.errors.push({ field: 'category', code: 'required', message });
  } else if (typeof sent === 'string' && !sameName(sent, category.trim())) {
    const message =
      `The subcategory ${quote(subcategory)} belongs to ${quote(category)}, not ${quote(sent)}. ` +
      "A subcategory's name is unique across all categories, so give this one another name.";
    verdict.errors.push({ field: 'subcategory', code: 'wrong_category', message });
  }
  return { category, subcategory };
}

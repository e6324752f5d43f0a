import type { FieldChange } from './schemas.js';

/** Text is quoted only where it could be taken for a separator, or for no value. */
function describeValue(value: unknown): string {
  if (value === null || value === undefined) return '(none)';
  if (Array.isArray(value)) return `[${value.map(describeValue).join(', ')}]`;
  if (typeof value === 'object') {
    const parts = Object.entries(value).map(([name, part]) => `${name} ${describeValue(part)}`);
    return `{${parts.join(', ')}}`;
  }
  const isPlain =
    typeof value === 'string' && /^[^\s(](?:[^]*\S)?$/.test(value) && !/[\p{Cc};,→"[\]{}]/u.test(value);
  return isPlain ? value : JSON.stringify(value);
}

function photoNames(photos: unknown): unknown[] {
  return (photos as Record<string, unknown>[]).map(
    ({ fileName, link, photoId }) => link ?? fileName ?? photoId,
  );
}

/** For plain values, and lists and objects of them. It is many times as fast as Node's own deep comparison. */
export function isSameJson(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (typeof one !== 'object' || typeof other !== 'object' || !one || !other) return false;
  const [parts, otherParts] = [one as Record<string, unknown>, other as Record<string, unknown>];
  for (const name in parts) if (!isSameJson(parts[name], otherParts[name])) return false;
  return Object.keys(parts).length === Object.keys(otherParts).length;
}

/** Of a list of objects, the items that are not on the other side too. */
export function differing(items: unknown, others: unknown): unknown {
  if (!Array.isArray(items) || !Array.isArray(others) || typeof items[0] !== 'object') return items;
  const rest = items.filter(
    (item, at) => !isSameJson(item, others[at]) && !others.some((other) => isSameJson(item, other)),
  );
  const hasOnlyMoved = rest.length === 0 && items.length === others.length;
  return hasOnlyMoved ? items : rest;
}

/** For people, as in `listPrice: 14.5000 → 1450.0000`. */
export function describeChange({ field, from, to }: FieldChange): string {
  const sides = field === 'photos' ? [from, to].map(photoNames) : [differing(from, to), differing(to, from)];
  return `${field}: ${sides.map(describeValue).join(' → ')}`;
}

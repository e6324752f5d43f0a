import type { Headers } from '../headers.js';

/**
 * The names of a header in which a title, such as `Price`, stands over several columns, such as `Cost` and `Retail`.
 * Undefined if the rows are not such a pair. A title is repeated over its columns, or stands over the first alone.
 */
export function joinHeaderRows(upper: string[], lower: string[], headers: Headers): string[] | undefined {
  const columns = Array.from({ length: Math.max(upper.length, lower.length) }, (_, at) => at);
  // A header that is merged down arrives in both rows.
  const parts = columns.map((at) => (lower[at] === upper[at] ? '' : (lower[at] ?? '')));
  const titles: string[] = [];
  for (const at of columns) {
    const continuesGroup = !upper[at] && parts[at] && parts[at - 1];
    titles.push((continuesGroup ? titles[at - 1] : upper[at]) ?? '');
  }
  const hasGroup = columns.some(
    (at) => titles[at] && titles[at] === titles[at + 1] && parts[at] && parts[at + 1],
  );

  // The title of a whole sheet also stands over several columns, but it names no field.
  const known = columns.filter((at) => upper[at] && headers.recognise(upper[at]));
  const namesFields = known.length > 1 || known.some((at) => !parts[at]);
  // And a product fills the columns that are in no group.
  const isSingle = (at: number): boolean => titles[at] !== titles[at - 1] && titles[at] !== titles[at + 1];
  const singles = known.filter(isSingle);
  const couldBeProduct = singles.length > 0 && singles.every((at) => parts[at]);
  if (!hasGroup || !namesFields || couldBeProduct) return undefined;
  return titles.map((title, at) => joinNames(title, parts[at] ?? '', headers));
}

function joinNames(title: string, part: string, headers: Headers): string {
  if (!title || !part) return title || part;
  const known = [`${title} ${part}`, `${part} ${title}`].find((name) => headers.recognise(name));
  // In brackets, the title makes "Name (Supplier)" a weaker claim than a plain "Name".
  return known ?? `${part} (${title})`;
}

import { fieldsOf, itemLabelOf, nothingIn } from './random-schema.js';

export function plainValue({ type }, sent) {
  return sent === null ? null : type.plain(type.changes[sent] ?? sent);
}

/** What a row must hold once `sent` is written. `before` is what it held, unless it is new. */
export function expectedValues(table, sent, before = undefined) {
  const values = { ...before };
  for (const column of [...(table.label ? [table.label] : []), ...table.columns]) {
    const { field, presence, fallback } = column;
    if (sent[field] !== undefined) values[field] = plainValue(column, sent[field]);
    else if (!before) values[field] = presence === 'nullable' ? null : plainValue(column, fallback);
  }
  for (const { table: target } of table.lookups) {
    const label = sent[target.label.field];
    if (label === undefined && before) continue;
    Object.assign(values, (label ?? null) === null ? nothingIn(target) : expectedValues(target, sent));
  }
  for (const child of table.children) {
    if (child.each) values[child.each] = expectedItems(child, sent[child.each], before?.[child.each] ?? []);
    else values[child.name] = expectedRow(child, sent, before?.[child.name]);
  }
  return values;
}

/** A child of one row comes with its product, unless it has to wait for something that it requires. */
function expectedRow(child, sent, before) {
  const isSent = fieldsOf(child).some((field) => (sent[field] ?? null) !== null);
  const waits =
    child.columns.some(({ presence }) => presence === 'required') ||
    child.lookups.some(({ isRequired }) => isRequired);
  return before || isSent || !waits ? expectedValues(child, sent, before) : undefined;
}

function expectedItems(list, sent, before) {
  if (sent === undefined) return before;
  const { field } = itemLabelOf(list);
  const items = sent.map((item) => {
    const fields = field === '.' ? { '.': item } : item;
    const label = plainValue(itemLabelOf(list), fields[field]);
    return expectedValues(
      list,
      fields,
      before.find((stored) => stored[field] === label),
    );
  });
  if (list.replaces) return inStoredOrder(list, items);

  const isSame = (one) => (other) => one[field] === other[field];
  const kept = before.map((stored) => items.find(isSame(stored)) ?? stored);
  return inStoredOrder(list, [...kept, ...items.filter((item) => !before.some(isSame(item)))]);
}

/** Without a position a list has no order, and is compared sorted. */
export function inStoredOrder(list, items) {
  const { field } = itemLabelOf(list);
  return list.position ? items : items.toSorted((one, other) => (one[field] < other[field] ? -1 : 1));
}

/** The mapping file of a table from `randomSchema`. */
export function mappingFor(table, tenant) {
  const { key, kind, label, position } = table;
  const columns = {};
  if (kind?.words) columns[key.name] = kind.words;
  if (label) columns[label.name] = label.field;
  if (position) columns[position] = { make: 'position' };
  for (const { name, field, presence, fallback } of table.columns)
    columns[name] = presence === 'mappingDefault' ? { field, default: fallback } : field;
  for (const { name, table: target, creates } of table.lookups)
    columns[name] = { lookup: { ...mappingFor(target, tenant), create: creates, tree: target.parent } };

  // The items of a list of plain values are told apart without being told how.
  const needsMatch = table.shape === undefined || table.shape === 'objects';
  return {
    table: `shop.[${table.name.replaceAll(']', ']]')}]`,
    match: needsMatch ? [table.match] : undefined,
    where: table.tenant && { [table.tenant]: tenant },
    columns,
    children: table.children.map((child) => ({
      ...mappingFor(child, tenant),
      via: child.via,
      each: child.each,
      replace: child.replaces,
    })),
  };
}

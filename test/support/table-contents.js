function plain(cell) {
  if (cell instanceof ArrayBuffer || Buffer.isBuffer(cell)) return `0x${Buffer.from(cell).toString('hex')}`;
  return cell instanceof Date ? cell.toISOString() : cell;
}

/** All rows of the user's tables, by plain SQL. `clocks` are the columns, as `Table.Column`, that an undo sets anew. */
export async function tableContents(database, clocks = []) {
  const contents = {};
  const tables = (await database.tables()).filter((table) => !/^ingest\./i.test(table));
  for (const table of tables) {
    const name = table.replace(/^\w+\./, '');
    const isClock = (column) =>
      clocks.some((clock) => clock.toLowerCase() === `${name}.${column}`.toLowerCase());
    const source = database.engine === 'sqlite' ? `"${name.replaceAll('"', '""')}"` : table;
    const rows = [...(await database.sql(`SELECT * FROM ${source}`))].map((row) => {
      const cells = Object.entries(row).filter(([column]) => !isClock(column));
      return JSON.stringify(Object.fromEntries(cells.map(([column, cell]) => [column, plain(cell)])));
    });
    contents[name] = rows.sort();
  }
  return contents;
}

export const builtInClocks = ['Product.ModifiedDate', 'ProductInventory.ModifiedDate'];

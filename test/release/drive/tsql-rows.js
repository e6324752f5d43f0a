/** A script that gives migrated tables exactly these rows, with their identities. */
export async function rowsAsScript(database) {
  const childrenFirst = await database.tables();
  // The migrations put rows of their own into some tables.
  const batches = [childrenFirst.map((table) => `DELETE FROM ${table};`).join('\n')];
  for (const table of childrenFirst.toReversed()) batches.push(...(await insertsOf(database, table)));
  return batches.map((batch) => `${batch}\nGO\n`).join('');
}

async function insertsOf({ sql }, table) {
  const columns = await sql(
    `SELECT name, TYPE_NAME(system_type_id) AS type, is_identity AS isIdentity
     FROM sys.columns WHERE object_id = OBJECT_ID('${table}') ORDER BY column_id`,
  );
  const selected = columns.map((column, index) => `${exactForm(column)} AS c${index}`);
  const rows = await sql(`SELECT ${selected.join(', ')} FROM ${table}`);
  if (rows.length === 0) return [];

  const names = columns.map(({ name }) => `"${name}"`).join(', ');
  const values = rows.map((row) => `(${Object.values(row).map(literal).join(', ')})`).sort();
  const insert = `INSERT INTO ${table} (${names}) VALUES\n${values.join(',\n')};`;
  if (!columns.some(({ isIdentity }) => isIdentity)) return [insert];
  return [`SET IDENTITY_INSERT ${table} ON;\n${insert}\nSET IDENTITY_INSERT ${table} OFF;`];
}

/** The driver would turn these into floats and dates, so the server writes them as text. */
function exactForm({ name, type }) {
  // Babelfish can give NULL for a datetime's text, and leaves out the T that makes it safe in every language.
  const time = type === 'datetime' ? `CAST("${name}" AS datetime2(3))` : `"${name}"`;
  if (/date|time/.test(type)) return `REPLACE(CONVERT(varchar(40), ${time}, 126), ' ', 'T')`;
  if (/money/.test(type)) return `CONVERT(varchar(40), CAST("${name}" AS decimal(19, 4)))`;
  if (/decimal|numeric/.test(type)) return `CONVERT(varchar(40), "${name}")`;
  return `"${name}"`;
}

function literal(value) {
  if (value === null) return 'NULL';
  if (Buffer.isBuffer(value)) return `0x${value.toString('hex')}`;
  if (typeof value === 'string') return `N'${value.replaceAll("'", "''")}'`;
  return String(Number(value));
}

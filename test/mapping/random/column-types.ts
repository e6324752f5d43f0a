/*
 * A type has `values` to send, and `changes` for those that are stored otherwise. `read` gives the T-SQL that reads
 * a column without loss, and `plain` the one spelling in which sent and stored values are compared.
 * One with `nth` has as many different values as wanted, and so can tell rows apart.
 */

const asText = (column) => `CAST(${column} AS nvarchar(max))`;
const quoted = (value) => `N'${String(value).replaceAll("'", "''")}'`;
const withoutLastZeros = (text) => text.replace(/(\.\d*?)0+$/, '$1').replace(/\.$/, '');

function type(sql, values, traits = {}) {
  return { sql, values, changes: {}, read: asText, plain: String, literal: quoted, ...traits };
}

function integer(sql, values, nth = undefined) {
  return type(sql, values, { literal: String, nth });
}

/** SQLite keeps a decimal as a float, so the `long` values are for T-SQL alone. */
function decimal(sql, values, { long = [], ...traits } = {}) {
  const plain = (value) => (/e/.test(value) ? Number(value).toFixed(15) : String(value));
  return type(sql, values, {
    long,
    literal: String,
    read: (column) => asText(sql.endsWith('money') ? `CAST(${column} AS decimal(19,4))` : column),
    plain: (value) => withoutLastZeros(plain(value)),
    ...traits,
  });
}

function float(sql, values, round) {
  return type(sql, values, { literal: String, read: String, plain: round, isFloat: true });
}

const awkwardTexts = [
  "O'Neil",
  'a "b", c; d',
  'back\\slash\\n',
  'two\nlines',
  'tab\there',
  'a|b',
  '["x"]',
  '=1+1',
  "'=quoted",
  '-minus',
  '100%_[a]',
  '007',
  '1,50',
  'NULL',
  '@p1 ?1 $1',
  '<b>&amp;</b>',
  'Crème brûlée',
];
const unicodeTexts = ['自転車', '🚲 bike', 'Ωμέγα', 'İı ß', 'دراجة'];

function text(sql, longest, traits = {}) {
  const others = sql.startsWith('n') ? unicodeTexts : [];
  const values = [...awkwardTexts, ...others].filter(({ length }) => length <= longest);
  return type(sql, ['x', 'é'.repeat(longest), ...values], {
    plain: (value) => (/^n?char/.test(sql) ? value.trimEnd() : value),
    nth: longest >= 20 && longest <= 100 ? (n) => `${values[(n * 7) % values.length]} ${n}` : undefined,
    ...traits,
  });
}

function decode(text) {
  return text.startsWith('0x') ? Buffer.from(text.slice(2), 'hex') : Buffer.from(text, 'base64');
}

function binary(sql, longest) {
  const values = [[0], [0, 255, 0], [0xfb, 0xff], Array(longest).fill(7)];
  const size = sql.startsWith('binary') ? longest : undefined;
  const bytesOf = (value) => (typeof value === 'string' ? decode(value) : Buffer.from(value));
  return type(
    sql,
    // In base64 the last is 0x01, which an export must not offer as hex.
    [...values.map((bytes) => Buffer.from(bytes).toString('base64')), '0xd31d35'],
    {
      isBinary: true,
      read: (column) => `CAST(${column} AS varbinary(max))`,
      plain: (value) => Buffer.concat([bytesOf(value)], size).toString('hex'),
      literal: undefined,
    },
  );
}

function moment(sql, values, changes = {}) {
  const plain = (value) => withoutLastZeros(value.replace('T', ' ').replace(/ ?(Z|\+00:00)$/, ''));
  const literal = (value) => `'${value}'`;
  const read = (column) => asText(sql.endsWith('datetime') ? `CAST(${column} AS datetime2(3))` : column);
  return type(sql, [...values, ...Object.keys(changes)], { changes, plain, read, literal });
}

export const guid = type(
  'uniqueidentifier',
  ['00000000-0000-0000-0000-000000000000', 'FFFFFFFF-FFFF-FFFF-FFFF-FFFFFFFFFFFF'],
  {
    read: (column) => `CAST(${column} AS char(36))`,
    plain: (value) => value.toLowerCase(),
    nth: (n) => `${String(n).padStart(8, 'A')}-0B7D-4E59-9A41-5C8D2E7F1B30`,
  },
);
export const int = integer('int', [0, -1, 1000, -2147483648, 2147483647], (n) => n * 7 - 14);
export const bigint = integer(
  'bigint',
  ['0', '9007199254740993', '-9223372036854775808', '9223372036854775807'],
  (n) => String(2n ** 53n + BigInt(n)),
);
export const name = text('nvarchar(40)', 40);
export const code = text('varchar(30)', 30);

export const columnTypes = [
  integer('tinyint', [0, 1, 255], (n) => n),
  integer('smallint', [0, -32768, 32767], (n) => -n),
  int,
  bigint,
  type('bit', [true, false], { literal: Number, plain: Number }),
  decimal('decimal(9,3)', ['0', '1.234', '-0.001', '999999.999', '-999999.999', '2.0005'], {
    changes: { '2.0005': '2.001' },
    nth: (n) => `${n}.5`,
  }),
  decimal('decimal(38,10)', ['0.0000000001', '-12345.6789', '1000'], {
    long: [`${'9'.repeat(28)}.${'9'.repeat(10)}`],
  }),
  decimal('numeric(5,0)', ['0', '99999', '-99999']),
  decimal('decimal(4,4)', ['0', '0.9999', '-0.0001']),
  decimal('money', ['0', '19.99', '-0.0001'], { long: ['922337203685477.5807', '-922337203685477.5807'] }),
  decimal('smallmoney', ['0.0001', '214748.3647', '-214748.3647']),
  float('float', [0, 0.1, 1.234, -1 / 3, 1e21, 1.5e-7, 1.7976931348623157e308, 2.3e-308], Number),
  float('real', [0, 0.1, -1.234, 16777216, 3.4e38, 1.2e-38], Math.fround),
  name,
  code,
  text('char(20)', 20),
  text('nchar(24)', 24),
  text('char(1)', 1),
  text('nvarchar(max)', 4001),
  text('varchar(max)', 8001),
  text('text', 8001),
  text('ntext', 4001),
  text('nvarchar(25)', 25, { alias: 'shop.Label' }),
  decimal('decimal(7,2)', ['0', '-0.01', '99999.99'], { alias: 'shop.Amount' }),
  binary('binary(4)', 4),
  binary('varbinary(16)', 16),
  binary('varbinary(max)', 8001),
  binary('image', 8001),
  moment('date', ['2024-02-29', '0001-01-01', '9999-12-31', '1582-10-10']),
  moment('smalldatetime', ['1900-01-01T00:00:00', '2079-06-06T23:59:00'], {
    '2025-12-31T23:59:31': '2026-01-01T00:00:00',
  }),
  moment('datetime', ['1753-01-01T00:00:00', '2025-09-28T02:30:00.003', '9999-12-31T23:59:59.997']),
  moment('datetime2(6)', ['0001-01-01T00:00:00', '1969-12-31T23:59:59.000001', '9999-12-31T23:59:59.999999']),
  moment('datetime2(0)', ['2025-04-06T02:30:00'], { '2025-04-30T10:00:00.6': '2025-04-30T10:00:01' }),
  moment('datetimeoffset(3)', ['2025-04-30T10:00:00.123Z'], {
    '2025-01-01T01:00:00+05:30': '2024-12-31T19:30:00',
  }),
  moment('time(6)', ['00:00:00', '10:20:30', '12:00:00.5', '23:59:59.999999']),
  moment('time(0)', ['00:00:00', '23:59:50']),
  guid,
];

export const identifyingTypes = columnTypes.filter(({ nth }) => nth);

export function valuesOf({ values, long = [] }, engine) {
  return engine === 'sqlite' ? values : [...values, ...long];
}

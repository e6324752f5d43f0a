import fc from 'fast-check';
import { expect, it } from 'vitest';
import { splitConnectionString } from '../../../shared/database/sqlserver/connection-string/split.js';

it.each([
  ['  a b  ', 'a b', 'plain'],
  ['', '', 'plain'],
  ['=a=b', '=a=b', 'plain'],
  [`it's"so`, `it's"so`, 'plain'],
  ['" a;b "', ' a;b ', 'quoted'],
  [`"a""b'c" `, `a"b'c`, 'quoted'],
  [`'a''b";c'`, `a'b";c`, 'quoted'],
  ['"{abc}"', '{abc}', 'quoted'],
  ['{abc', '{abc', 'plain'],
  ['{abc}def', '{abc}def', 'plain'],
  ['{abc}}', '{abc}}', 'plain'],
  ['{abc}', 'abc', 'braced'],
  ['{a;b}}c}', 'a;b}c', 'braced'],
])('reads the value %s as %j', (written, value, form) => {
  expect(splitConnectionString(`;; PassWord = ${written};Database=shop; `)).toEqual([
    { name: 'password', value, form },
    { name: 'database', value: 'shop', form: 'plain' },
  ]);
});

it.each(['"abc', "'abc", '"abc"def', '"abc""'])('takes nothing after the bad quote in %s', (written) => {
  expect(splitConnectionString(`Password=${written};Database=shop`)).toEqual([
    { name: 'password', value: '', form: 'badly-quoted' },
  ]);
});

it('does not let a part without = swallow the next keyword', () => {
  expect(splitConnectionString('stray;Database=shop')).toMatchObject([
    { form: 'no-value' },
    { name: 'database' },
  ]);
});

it('gives back any value that is properly quoted', () => {
  const values = fc.string({ unit: fc.constantFrom(...`a;= "'{}\n\\`) });
  fc.assert(
    fc.property(values, fc.constantFrom('"', "'"), (value, quote) => {
      const quoted = quote + value.replaceAll(quote, quote + quote) + quote;
      const parts = splitConnectionString(`a=${quoted};b=${quoted}`);
      expect(parts.map((part) => part.value)).toEqual([value, value]);
    }),
    { numRuns: 1000 },
  );
});

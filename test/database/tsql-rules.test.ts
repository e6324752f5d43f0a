import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { projectRoot } from '../support/folders.js';

/** Each rule, with a statement that breaks it. The SR numbers are those of Microsoft's code analysis. */
const rules = {
  'SR0001: no SELECT *': [/\bSELECT\s+(TOP\s*\(\S+\)\s*|DISTINCT\s+)?\*|\w\.\*/, 'SELECT p.* FROM p'],
  'SR0008: no @@IDENTITY, nor its kin': [/@@IDENTITY|IDENT_CURRENT|SCOPE_IDENTITY/i, 'SELECT @@identity'],
  'SR0009: no variable-length type of size 1, 2 or none': [
    /\b(n?varchar|varbinary)\b(?!\((max|[3-9]|\d\d+|\?)\))/i,
    'CAST(a AS varchar)',
  ],
  'SR0010: no old-style joins': [
    /\*=|=\*|\bFROM\s+[\w.@?]+(\s+AS\s+\w+)?\s*,/,
    'SELECT a FROM t AS x, u AS y',
  ],
  'OUTPUT goes INTO a table, since triggers forbid the bare form': [
    /\bOUTPUT\b(?![^;]*?\bINTO @)/,
    'INSERT t OUTPUT inserted.a SELECT 1;',
  ],
  'a table variable has a primary key': [
    /DECLARE @\w+ TABLE(?![^;]*PRIMARY KEY)/,
    'DECLARE @t TABLE (a int);',
  ],
  'an INSERT names its columns': [/INSERT INTO [\w.?]+\s+(SELECT|VALUES)/, 'INSERT INTO t SELECT 1'],
  'no dirty reads, and no MERGE': [/NOLOCK|READ UNCOMMITTED|\bMERGE\b/, 'SELECT a FROM t WITH (NOLOCK)'],
};

const folder = join(projectRoot, 'shared/database/sqlserver');
const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.ts'));

/** Every string in a file, with `?` for what is filled in. Comments are not SQL. */
function stringsOf(name) {
  const found = [];
  (function visit(node) {
    if (ts.isStringLiteralLike(node)) found.push(node.text);
    if (ts.isTemplateExpression(node))
      found.push(
        [node.head, ...node.templateSpans.map((span) => span.literal)].map(({ text }) => text).join('?'),
      );
    ts.forEachChild(node, visit);
  })(ts.createSourceFile(name, readFileSync(join(folder, name), 'utf8'), ts.ScriptTarget.Latest));
  return found;
}

it.each(Object.entries(rules))('%s', (_rule, [pattern, offender]) => {
  const strings = files.flatMap(stringsOf);
  expect(strings.join()).toContain('INSERT INTO ingest.Receipt');
  expect(offender).toMatch(pattern);
  expect(strings.filter((text) => pattern.test(text))).toEqual([]);
});

it("SR0014: no value passes through the driver's lossy types", () => {
  const types = files.flatMap(
    (name) => readFileSync(join(folder, name), 'utf8').match(/(?<=\bsql\.)[A-Z]\w+(?=\()/g) ?? [],
  );
  expect(new Set(types)).toEqual(new Set(['ConnectionPool', 'Int', 'NVarChar', 'VarBinary']));
});

import type { Database } from './database.js';

export interface IndexPart {
  column: string;
  ignoresCase: boolean;
  foldedIn?: string;
}

export interface UniqueIndex {
  parts: IndexPart[];
  isPrimaryKey: boolean;
  isPartial: boolean;
}

interface IndexRecord {
  name: string;
  origin: string;
  partial: number;
  sql: string | null;
}

const quoted = String.raw`"(?:[^"]|"")*"|\[[^\]]*\]|\x60(?:[^\x60]|\x60\x60)*\x60`;
const identifier = String.raw`\s*(${quoted}|[\p{L}\p{N}_$]+)\s*`;
const ending = String.raw`(?:\s*COLLATE\s+\w+)?(?:\s*(?:ASC|DESC))?\s*$`;
const lowered = new RegExp(String.raw`^\s*(?:lower|upper)\s*\(${identifier}\)${ending}`, 'iu');
const folded = new RegExp(
  String.raw`^\s*coalesce\s*\(${identifier},\s*lower\s*\(${identifier}\)\s*\)${ending}`,
  'iu',
);
const token = new RegExp(String.raw`${quoted}|'(?:[^']|'')*'|--.*|/\*[^]*?\*/|[^]`, 'g');

/** A table's unique indexes. One on an expression is left out, unless that only takes away letter case. */
export function readUniqueIndexes(db: Database, table: string, columns: string[]): UniqueIndex[] {
  const indexes = db.records<IndexRecord>(
    ['name', 'origin', 'partial', 'sql'],
    `SELECT i.name, i.origin, i.partial, s.sql FROM pragma_index_list(?) AS i
     LEFT JOIN sqlite_schema AS s ON s.type = 'index' AND s.name = i.name WHERE i."unique"`,
    table,
  );
  return indexes.flatMap(({ name, origin, partial, sql }) => {
    const terms = termsOf(sql ?? '');
    const parts = db
      .records<{ name: string | null; coll: string }>(
        ['name', 'coll'],
        'SELECT name, coll FROM pragma_index_xinfo(?) WHERE key ORDER BY seqno',
        name,
      )
      .map((part, position) =>
        part.name === null
          ? partOfExpression(terms[position] ?? '', columns)
          : { column: part.name, ignoresCase: part.coll.toUpperCase() === 'NOCASE' },
      );
    if (!parts.every((part) => part !== undefined)) return [];
    return [{ parts, isPrimaryKey: origin === 'pk', isPartial: partial === 1 }];
  });
}

/** What CREATE INDEX lists between its parentheses. No pragma gives an index's expressions. */
function termsOf(sql: string): string[] {
  const terms: string[] = [];
  let term = '';
  let depth = 0;
  for (const [text] of sql.matchAll(token)) {
    if (/^(--|\/\*)/.test(text)) continue;
    if (depth === 1 && text === ')') return [...terms, term];
    if (depth === 1 && text === ',') {
      terms.push(term);
      term = '';
    } else if (depth > 0) term += text;
    if (text === '(') depth++;
    if (text === ')') depth--;
  }
  return terms;
}

function partOfExpression(term: string, columns: string[]): IndexPart | undefined {
  const [, foldedName, foldedSource] = folded.exec(term) ?? [];
  const column = declaredName(foldedSource ?? lowered.exec(term)?.[1], columns);
  if (column === undefined) return undefined;
  return { column, ignoresCase: true, foldedIn: declaredName(foldedName, columns) };
}

function declaredName(written: string | undefined, columns: string[]): string | undefined {
  if (written === undefined) return undefined;
  const name = unquote(written);
  return (
    columns.find((column) => column === name) ??
    columns.find((column) => column.toLowerCase() === name.toLowerCase())
  );
}

function unquote(written: string): string {
  const mark = written.charAt(0);
  if (mark === '[') return written.slice(1, -1);
  if (mark === '"' || mark === '`') return written.slice(1, -1).replaceAll(mark + mark, mark);
  return written;
}

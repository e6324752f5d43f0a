import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { TextDecoder } from 'node:util';
import Libsql from 'libsql';
import { messageOf } from '../../problem.js';
import { CatalogError, WrongSetting } from '../catalog-error.js';
import type { FailureKind } from '../catalog-error.js';

type Parameter = string | number | Buffer | null;

const maxPreparedStatements = 200;

/** One connection. The driver is synchronous, so a transaction never interleaves with another of its thread. */
export class Database {
  #connection: Libsql.Database;
  #decoder: TextDecoder | undefined;
  #prepared = new Map<string, Libsql.Statement>();

  constructor(path: string, cacheMegabytes = 8) {
    mkdirSync(dirname(path), { recursive: true });
    this.#connection = new Libsql(path);
    // Waiting for a lock blocks the whole thread, so it is brief; the caller tries again later.
    this.exec('PRAGMA busy_timeout = 1000');
    this.exec('PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON');
    this.exec(`PRAGMA cache_size = -${cacheMegabytes * 1000}`);
    this.exec('PRAGMA temp_store = MEMORY');
  }

  all<Row>(text: string, ...parameters: Parameter[]): Row[] {
    return this.#prepare(text).all(parameters) as Row[];
  }

  /**
   * A user's text is selected as a BLOB and decoded here. SQLite stores any bytes as text, and the driver ends the
   * whole process when it meets some that are not Unicode. They become U+FFFD.
   */
  decode(bytes: ArrayBuffer): string {
    this.#decoder ??= new TextDecoder(this.all<{ encoding: string }>('PRAGMA encoding')[0]?.encoding, {
      ignoreBOM: true,
    });
    return this.#decoder.decode(bytes);
  }

  /** The JSON expression `item` for each row of the query. Safe for any text, and quick for many small rows. */
  listOf<Item>(item: string, query: string, ...parameters: Parameter[]): Item[] {
    const text = `SELECT CAST(json_group_array(${item}) AS BLOB) AS json FROM (${query})`;
    const [found] = this.all<{ json: ArrayBuffer }>(text, ...parameters);
    return found ? (JSON.parse(this.decode(found.json)) as Item[]) : [];
  }

  /** As `listOf`, but one at a time, for more rows than should be held. */
  *eachOf<Item>(item: string, query: string, ...parameters: Parameter[]): Generator<Item> {
    for (const [json] of this.arrays(`SELECT CAST(${item} AS BLOB) FROM (${query})`, ...parameters))
      yield JSON.parse(this.decode(json as ArrayBuffer)) as Item;
  }

  /** The named columns of the query's rows. Safe for any text. */
  records<Row>(names: (keyof Row & string)[], query: string, ...parameters: Parameter[]): Row[] {
    const members = names.map((name) => `'${name}', "${name}"`);
    return this.listOf(`json_object(${members.join(', ')})`, query, ...parameters);
  }

  run(text: string, ...parameters: Parameter[]): Libsql.RunResult {
    return this.#prepare(text).run(parameters);
  }

  /** Each row as a list, one at a time, so that large values need not all be held. */
  arrays(text: string, ...parameters: Parameter[]): Iterable<unknown[]> {
    return this.#prepare(text).raw().iterate(parameters) as Iterable<unknown[]>;
  }

  /** Runs a statement whose one parameter is a JSON array of rows. */
  runOver(text: string, rows: unknown[]): void {
    if (rows.length > 0) this.run(text, JSON.stringify(rows));
  }

  exec(text: string): void {
    this.#connection.exec(text);
  }

  /** Within another transaction, work that is to be committed becomes part of that. */
  transaction(work: () => void, ending: 'COMMIT' | 'ROLLBACK' = 'COMMIT'): void {
    if (this.#connection.inTransaction && ending === 'COMMIT') return work();
    this.exec('BEGIN IMMEDIATE');
    try {
      // Only a statement that runs notices a changed schema. One that no longer compiles would fail for ever.
      this.exec('SELECT 1 FROM sqlite_schema WHERE false');
      work();
      this.exec(ending);
    } finally {
      if (this.#connection.inTransaction) this.exec('ROLLBACK');
    }
  }

  close(): void {
    this.#prepared.clear();
    this.#connection.close();
  }

  #prepare(text: string): Libsql.Statement {
    if (this.#prepared.size >= maxPreparedStatements) this.#prepared.clear();
    const statement = this.#prepared.get(text) ?? this.#connection.prepare(text);
    this.#prepared.set(text, statement);
    return statement;
  }
}

const kindsByCode: [RegExp, FailureKind][] = [
  [/^SQLITE_CONSTRAINT_(UNIQUE|PRIMARYKEY)/, 'duplicate'],
  [/^SQLITE_(CONSTRAINT|MISMATCH|TOOBIG)/, 'refused'],
  [/^SQLITE_(BUSY|LOCKED|FULL|IOERR|CANTOPEN|READONLY)/, 'unavailable'],
];

export function toCatalogError(error: unknown, otherwise: FailureKind): CatalogError {
  if (error instanceof CatalogError) return error;
  const code = String((error as { code?: unknown }).code);
  if (code === 'SQLITE_NOTADB')
    return new WrongSetting('The file at SQLITE_PATH is not a SQLite database.', { cause: error });
  // What a row's value can cause in a trigger has no code of its own.
  if (/^(malformed JSON|integer overflow)/.test(messageOf(error)))
    return new CatalogError('refused', messageOf(error), { cause: error });
  const kind = kindsByCode.find(([pattern]) => pattern.test(code))?.[1] ?? otherwise;
  // A CHECK with no name is reported by its SQL, which is not for callers.
  const rule = /^CHECK constraint failed: (\w+)$/.exec(messageOf(error))?.[1];
  return Object.assign(new CatalogError(kind, messageOf(error), { cause: error }), { rule });
}

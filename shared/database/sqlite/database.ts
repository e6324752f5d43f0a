import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import Libsql from 'libsql';
import { messageOf } from '../../problem.js';
import { CatalogError, WrongSetting } from '../catalog-error.js';
import type { FailureKind } from '../catalog-error.js';

type Parameter = string | number | Buffer | null;

const maxPreparedStatements = 200;

/** One connection. The driver is synchronous, so a transaction never interleaves with another of this process. */
export class Database {
  #connection: Libsql.Database;
  #prepared = new Map<string, Libsql.Statement>();

  constructor(path: string) {
    mkdirSync(dirname(path), { recursive: true });
    this.#connection = new Libsql(path);
    // Waiting for a lock blocks the whole process, so it is brief; the caller tries again later.
    this.exec('PRAGMA busy_timeout = 1000');
    this.exec('PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON');
    // Every chunk touches pages all over the unique indexes. With a longer log, each is copied back less often.
    this.exec('PRAGMA cache_size = -32000; PRAGMA wal_autocheckpoint = 20000; PRAGMA temp_store = MEMORY');
  }

  all<Row>(text: string, ...parameters: Parameter[]): Row[] {
    return this.#prepare(text).all(parameters) as Row[];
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

  transaction(work: () => void, ending: 'COMMIT' | 'ROLLBACK' = 'COMMIT'): void {
    this.exec('BEGIN IMMEDIATE');
    try {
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

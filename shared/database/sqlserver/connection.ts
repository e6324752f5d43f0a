import type { EventEmitter } from 'node:events';
import sql from 'mssql';
import { isFailure } from '../catalog-error.js';
import { toCatalogError } from './errors.js';
import { toConnectError } from './login-errors.js';
import type { Parameters, Statement } from './statements.js';

/** Runs one batch in one round trip, and gives its result sets. */
export type Run = <Sets extends unknown[][] = []>(statement: Statement) => Promise<Sets>;

export class Connection {
  #pool?: Promise<sql.ConnectionPool>;

  constructor(private readonly config: sql.config) {}

  run: Run = async <Sets extends unknown[][]>({ text, parameters = {}, onMessage }: Statement) => {
    const opening = (this.#pool ??= this.#open());
    try {
      const request = (await opening).request();
      if (onMessage) request.on('info', ({ message }: { message: string }) => onMessage(message));
      for (const [name, value] of Object.entries(parameters)) request.input(name, typeOf(value), value);
      return (await request.query(text)).recordsets as unknown as Sets;
    } catch (cause) {
      const error = toCatalogError(cause);
      // A timeout skips the batch's CATCH, and the pool never resets a connection. Closing the pool makes
      // sure that no transaction outlives the error. It also drops connections that an outage has killed.
      const isTimeout = (cause as { code?: string }).code === 'ETIMEOUT';
      const isSuspect = isTimeout || isFailure(error, 'unavailable', 'misconfigured', 'unexpected');
      if (isSuspect && this.#pool === opening) void this.close();
      throw error;
    }
  };

  async close(): Promise<void> {
    const closing = this.#pool;
    this.#pool = undefined;
    await closing?.then((pool) => pool.close()).catch(() => undefined);
  }

  async #open(): Promise<sql.ConnectionPool> {
    const numbers: number[] = [];
    const noteNumber = ({ number }: { number: number }): void => void numbers.push(number);
    const beforeConnect = (connection: sql.Connection): void => {
      // Only the first connection is watched. It tests the login, and is closed at once.
      if (pool.connecting) (connection as unknown as EventEmitter).on('errorMessage', noteNumber);
      this.config.beforeConnect?.(connection);
    };
    const pool = new sql.ConnectionPool({ ...this.config, beforeConnect });
    // The failed request reports the same error. Without a listener, the event would end the process.
    pool.on('error', () => undefined);
    try {
      return await pool.connect();
    } catch (cause) {
      throw toConnectError(cause, numbers);
    }
  }
}

function typeOf(value: Parameters[string]): sql.ISqlType {
  if (typeof value === 'number') return sql.Int();
  return typeof value === 'string' ? sql.NVarChar(sql.MAX) : sql.VarBinary(sql.MAX);
}

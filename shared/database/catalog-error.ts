import { messageOf } from '../problem.js';

/**
 * - `unavailable`: the database cannot be reached. Waiting is all that helps.
 * - `misconfigured`: it turns us away, or is not set up. Someone has to mend that.
 * - `transient`: a deadlock, a timeout, or a row that changed after it was read. Another try may work.
 * - `duplicate`, `refused`: a unique index, or a constraint or trigger, turned the data down.
 * - `unexpected`: anything else.
 */
export type FailureKind =
  'unavailable' | 'misconfigured' | 'transient' | 'duplicate' | 'refused' | 'unexpected';

/** Its message can quote SQL and other people's data. It is for logs, never for callers. */
export class CatalogError extends Error {
  /** The name of the constraint or trigger that refused. This much may be shown. */
  rule?: string;

  constructor(
    readonly kind: FailureKind,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = 'CatalogError';
  }
}

export class WrongSetting extends CatalogError {
  /** `advice` is our own text, and safe to show to callers. */
  constructor(
    readonly advice: string,
    options?: ErrorOptions,
  ) {
    super('misconfigured', options ? `${advice} (${messageOf(options.cause)})` : advice, options);
  }
}

/** The tables would be made in a system database, only because the connection string names no other. */
export class UnnamedDatabase extends WrongSetting {
  constructor(name: string) {
    super(
      `SQL_CONNECTION_STRING names no database, and the login's default is the system database ${name}. ` +
        'No tables were made there. Add Database=NAME.',
    );
  }
}

export function isFailure<Kind extends FailureKind>(
  error: unknown,
  ...kinds: Kind[]
): error is CatalogError & { kind: Kind } {
  return error instanceof CatalogError && kinds.includes(error.kind as Kind);
}

/** The data is not at fault, and the same call can work later. */
export function mustWait(error: unknown): error is CatalogError {
  return isFailure(error, 'unavailable', 'misconfigured', 'transient');
}

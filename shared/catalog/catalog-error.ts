/**
 * - `unavailable`: the database cannot be reached or is not set up. Waiting is all that helps.
 * - `transient`: a deadlock, a timeout, or a row that changed after it was read. Another try may work.
 * - `duplicate`, `refused`: a unique index, or a constraint or trigger, turned the data down.
 * - `unexpected`: anything else.
 */
export type FailureKind = 'unavailable' | 'transient' | 'duplicate' | 'refused' | 'unexpected';

/** Its message can quote SQL and other people's data. It is for logs, never for callers. */
export class CatalogError extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = 'CatalogError';
  }
}

export function isFailure<Kind extends FailureKind>(
  error: unknown,
  ...kinds: Kind[]
): error is CatalogError & { kind: Kind } {
  return error instanceof CatalogError && kinds.includes(error.kind as Kind);
}

export function isOutage(error: unknown): error is CatalogError {
  return isFailure(error, 'unavailable', 'transient');
}

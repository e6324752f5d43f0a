import { staleError } from './errors.js';

/**
 * Only these three types are sent. Decimals and dates travel inside JSON text, because the driver's encoders
 * lose digits: its Money type turns 19.99 into 19.9899.
 */
export type Parameters = Record<string, string | number | Buffer>;

export interface Statement {
  text: string;
  parameters?: Parameters;
  /** Gets what the server prints beside the results. */
  onMessage?: (message: string) => void;
}

/** Builds a statement from others and gathers their parameters. A string is taken as SQL, so it is never a user's. */
export function tsql(literals: TemplateStringsArray, ...parts: (string | number | Statement)[]): Statement {
  let text = literals[0] ?? '';
  const parameters: Parameters = {};
  for (const [index, part] of parts.entries()) {
    text += `${typeof part === 'object' ? part.text : part}${literals[index + 1]}`;
    if (typeof part === 'object') Object.assign(parameters, part.parameters);
  }
  return { text, parameters };
}

export function parameter(name: string, value: Parameters[string]): Statement {
  return { text: `@${name}`, parameters: { [name]: value } };
}

/** Joins statements, leaving out those that a condition has turned off. */
export function combine(parts: (Statement | false | undefined)[], separator = '\n'): Statement {
  const present = parts.filter((part) => part !== false && part !== undefined);
  return {
    text: present.map((part) => part.text).join(separator),
    parameters: Object.fromEntries(present.flatMap((part) => Object.entries(part.parameters ?? {}))),
  };
}

export function allOf(conditions: Statement[]): Statement {
  return conditions.length > 0 ? combine(conditions, ' AND ') : { text: '1 = 1' };
}

/** Follows a guarded UPDATE or DELETE: fewer rows than expected means that someone else got there first. */
export function expectRows(name: string, count: number, found: Statement | string = '@@ROWCOUNT'): Statement {
  return tsql`IF ${found} <> ${parameter(name, count)} THROW ${staleError}, 'A row changed after it was read.', 1;`;
}

/** Whatever goes wrong inside, the transaction is over when the batch ends. `cleanUp` follows an error. */
export function inTransaction(body: string, ending: 'COMMIT' | 'ROLLBACK' = 'COMMIT', cleanUp = ''): string {
  return `SET NOCOUNT ON;
SET XACT_ABORT ON;
BEGIN TRY
BEGIN TRANSACTION;
${body}
${ending} TRANSACTION;
END TRY
BEGIN CATCH
IF @@TRANCOUNT > 0 ROLLBACK TRANSACTION;${cleanUp}
THROW;
END CATCH;`;
}

/** An nvarchar parameter would make the server convert the varchar column, and scan instead of seek. */
export const uploadIdParameter = 'CAST(@uploadId AS varchar(32))';

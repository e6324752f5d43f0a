/** The part of an invocation's context that the rest of the code needs. */
export interface Log {
  info(message: string): void;
  warn(message: string): void;
  error(message: string): void;
}

/** Marks each line with the import's ID. Errors can quote users' text, which must not start a line of its own. */
export function logFor(log: Log, correlationId: string): Log {
  const line = (message: string): string => `[${correlationId}] ${message.replace(/\p{Cc}+/gu, ' ')}`;
  return {
    info: (message) => log.info(line(message)),
    warn: (message) => log.warn(line(message)),
    error: (message) => log.error(line(message)),
  };
}

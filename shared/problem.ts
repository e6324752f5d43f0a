/** A request that we refuse. The message names the cause and the remedy, and is safe to show to the caller. */
export class Problem extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly extras: Record<string, unknown> = {},
  ) {
    super(message);
    this.name = 'Problem';
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Quotes a user's text for a message: short, on one line, and with control characters escaped. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

export function quoteAll(texts: readonly string[]): string {
  const shown = texts.slice(0, 60).map(quote).join(', ');
  return texts.length > 60 ? `${shown} and ${texts.length - 60} more` : shown;
}

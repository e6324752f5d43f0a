import { fold, foldAccents } from './fold.js';

const asItIs = (text: string): string => text;

/**
 * How far we can tell, without asking the database, that a collation takes two texts as equal.
 * What this misses, the database settles when a chunk is written.
 */
export function foldingFor(collation: string | undefined): (text: string) => string {
  if (collation === undefined) return fold;
  if (/^NOCASE$/i.test(collation)) return (text) => text.replace(/[A-Z]+/g, (run) => run.toLowerCase());
  if (hasOwnAsciiRules(collation)) return asItIs;
  const ignoresCase = /_CI(_|$)/i.test(collation);
  // In other languages' collations, å or ñ is a letter of its own.
  if (/Latin1_General.*_AI(_|$)/i.test(collation))
    return ignoresCase ? (text) => foldAccents(text.toLowerCase()) : foldAccents;
  return ignoresCase ? (text) => text.toLowerCase() : asItIs;
}

/** In Turkish, I is not the capital of i, so even plain letters are left to the database. */
export function hasOwnAsciiRules(collation: string | undefined): boolean {
  return /Turkish|Azeri|CP1254/i.test(collation ?? '');
}

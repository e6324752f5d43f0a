import { editDistance } from '../../../values/nearest.js';
import { spellings } from './keywords.js';

/** The keyword that a typing error was probably meant to be. */
export function nearestKeyword(typed: string): string | undefined {
  const letters = lettersOf(typed);
  // A short name is close to too many keywords, and a guess at it would give away most of its letters.
  const mostEdits = Math.min(2, Math.floor(letters.length / 4));
  const candidates = spellings
    .map(({ name }) => ({ name, edits: editDistance(letters, lettersOf(name)) }))
    .filter(({ edits }) => edits <= mostEdits);
  return candidates.sort((a, b) => a.edits - b.edits)[0]?.name;
}

function lettersOf(name: string): string[] {
  return [...name.toLowerCase().replace(/[\s_-]/g, '')];
}

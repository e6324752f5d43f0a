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

function editDistance(from: string[], to: string[]): number {
  let above = to.map((_, column) => column + 1);
  for (const [row, letter] of from.entries()) {
    let diagonal = row;
    let left = row + 1;
    above = above.map((edits, column) => {
      left = Math.min(edits + 1, left + 1, diagonal + (letter === to[column] ? 0 : 1));
      diagonal = edits;
      return left;
    });
  }
  return above.at(-1) ?? from.length;
}

/** The `count` candidates that are closest to a word, best first. Letter case does not count. */
export function nearest(word: string, candidates: readonly string[], count: number): string[] {
  const letters = [...word.toLowerCase()];
  return candidates
    .map((candidate) => ({ candidate, edits: editDistance(letters, [...candidate.toLowerCase()]) }))
    .sort((a, b) => a.edits - b.edits)
    .slice(0, count)
    .map(({ candidate }) => candidate);
}

/** How many letters must be added, removed or replaced to turn one word into the other. */
export function editDistance(from: string[], to: string[]): number {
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

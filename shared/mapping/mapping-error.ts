import { quote } from '../problem.js';
import { nearest } from '../values/nearest.js';

export type Path = readonly PropertyKey[];

/** A mistake in a mapping file, or a file that does not fit the database. */
export class MappingError extends Error {
  constructor(path: Path, cause: string) {
    super(`The mapping is wrong at ${jsonPath(path)}: ${cause}`);
  }
}

function jsonPath(path: Path): string {
  const steps = path.map((step) => {
    if (typeof step === 'number') return `[${step}]`;
    return /^[A-Za-z_]\w*$/.test(String(step)) ? `.${String(step)}` : `[${JSON.stringify(String(step))}]`;
  });
  return `$${steps.join('')}`;
}

/** A sentence to append, with its leading space. Empty when there is nothing to suggest. */
export function didYouMean(written: string, names: readonly string[]): string {
  const [name] = nearest(written, [...names], 1);
  return name === undefined ? '' : ` Did you mean ${quote(name)}?`;
}

import type { Options, Override } from './options.js';
import { parseMap } from './options.js';
import type { Scratch } from './scratch.js';

const maxWarnings = 50;

/** What the readers share while they work on one upload. */
export class Reading {
  readonly overrides: Override[];
  readonly warnings = new Set<string>();

  constructor(
    readonly options: Options,
    readonly scratch: Scratch,
  ) {
    this.overrides = parseMap(options.map);
  }

  /** Adds a warning about the import as a whole. Saying the same thing again changes nothing. */
  warn(message: string): void {
    if (this.warnings.size < maxWarnings) this.warnings.add(message);
  }
}

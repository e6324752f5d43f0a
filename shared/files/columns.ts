import { z } from 'zod';
import { quote, quoteAll } from '../problem.js';
import { rank, refField, squash, unitOf, versionField } from './headers.js';
import type { HeaderMatch, Headers } from './headers.js';
import type { Override } from './options.js';

export const columnSchema = z
  .object({
    column: z.string().describe('The header or key as it was sent.'),
    field: z
      .string()
      .meta({ placeholder: 'fieldName' })
      .nullable()
      .describe('Null when the column was ignored.'),
    unit: z.string().optional().describe('The unit that the header gives its values.'),
    note: z.string().optional().describe('Why a column that we recognised was ignored.'),
  })
  .meta({ id: 'Column' });

export type Column = z.infer<typeof columnSchema>;

export interface Layout {
  columns: Column[];
  /** Two columns that are equally good for one field. */
  conflict?: { field: string; message: string };
}

/** What decides which field a column is read as. */
export interface Matching {
  headers: Headers;
  overrides: Override[];
}

/** An override names its column by header, or by position as `#3` where headers repeat. */
function targets({ column }: Override, header: readonly string[], index: number): boolean {
  if (column === `#${index + 1}`) return true;
  if (header.includes(column)) return header[index] === column;
  return squash(column) !== '' && !column.startsWith('#') && squash(column) === squash(header[index] ?? '');
}

export function unmatchedOverrides(header: readonly string[], overrides: Override[]): Override[] {
  return overrides.filter((override) => !header.some((_name, index) => targets(override, header, index)));
}

/** A table may have a column `Version`. Beside its field's own name, as in an export, that header is ours. */
function recognise(name: string, header: readonly string[], headers: Headers): HeaderMatch | undefined {
  const match = headers.recognise(name);
  const isOurs =
    (name === refField.name || name === versionField.name) && match && header.includes(match.field);
  return isOurs ? { field: name, rank: rank.ownName } : match;
}

function matchColumns(
  header: readonly string[],
  { headers, overrides }: Matching,
): (HeaderMatch | 'off' | undefined)[] {
  return header.map((name, index) => {
    const override = overrides.findLast((candidate) => targets(candidate, header, index));
    if (!override) return recognise(name, header, headers);
    if (!override.field) return 'off';
    const { field } = override;
    const unit = name
      .split(/[^a-z]+/i)
      .map((word) => (word === 'in' ? undefined : unitOf(field, word)))
      .find(Boolean);
    return { field, rank: rank.mapped, unit };
  });
}

/** How much a row looks like a header: the number of different fields that it names. */
export function headerScore(header: readonly string[], { headers, overrides }: Matching): number {
  const matches = matchColumns(header, {
    headers,
    overrides: overrides.filter(({ column }) => !/^#\d+$/.test(column)),
  });
  return new Set(matches.filter(Boolean).map((match) => (typeof match === 'object' ? match.field : match)))
    .size;
}

export function layOut(header: readonly string[], matching: Matching): Layout {
  const matches = matchColumns(header, matching);
  const layout: Layout = { columns: [] };
  for (const [index, column] of header.entries()) {
    const match = matches[index];
    if (typeof match !== 'object') {
      layout.columns.push({ column, field: null, note: match && 'Switched off by the map option.' });
      continue;
    }
    const { field, unit } = match;
    const rivals = (test: (rival: HeaderMatch) => boolean): string[] =>
      header.filter((_name, at) => {
        const rival = matches[at];
        return typeof rival === 'object' && rival.field === field && test(rival);
      });
    const [better] = rivals((rival) => rival.rank < match.rank);
    if (better !== undefined) {
      layout.columns.push({
        column,
        field: null,
        note: `${quote(better)} is the better match for ${field}.`,
      });
      continue;
    }
    const equals = rivals((rival) => rival.rank === match.rank);
    if (equals.length > 1) {
      const choice = new Set(equals).size > 1 ? column : `#${index + 1}`;
      const message = `The columns ${quoteAll(equals)} could each be ${field}. Choose one, as in map=${choice}:${field}.`;
      layout.conflict ??= { field, message };
    }
    layout.columns.push({ column, field, unit });
  }
  return layout;
}

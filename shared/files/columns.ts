import { z } from 'zod';
import { quote, quoteAll } from '../problem.js';
import { fieldNames, fields } from '../mapping/fields.js';
import type { FieldName } from '../mapping/fields.js';
import { sizeUnits, weightUnits } from '../values/units.js';
import type { Override } from './options.js';

export const columnSchema = z
  .object({
    column: z.string().describe('The header or key as it was sent.'),
    field: z.enum(fieldNames).nullable().describe('Null when the column was ignored.'),
    unit: z.string().optional().describe('The unit that the header gives its values.'),
    note: z.string().optional().describe('Why a column that we recognised was ignored.'),
  })
  .meta({ id: 'Column' });

export type Column = z.infer<typeof columnSchema>;

export interface Layout {
  columns: Column[];
  /** Two columns that are equally good for one field. */
  conflict?: { field: FieldName; message: string };
}

interface Match {
  field: FieldName;
  /** Lower is better. */
  rank: number;
  unit?: string;
}

const rank = { mapped: 0, ownName: 10, alias: 20, hint: 30, decorated: 1 };

const knownHeaders = new Map<string, Match>();
for (const field of fieldNames) {
  const { column = field, aliases = [], hints = [] } = fields[field];
  for (const name of hints) knownHeaders.set(squash(name), { field, rank: rank.hint });
  for (const name of aliases) knownHeaders.set(squash(name), { field, rank: rank.alias });
  for (const name of [field, column]) knownHeaders.set(squash(name), { field, rank: rank.ownName });
}

function squash(header: string): string {
  return header
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

const bracketed = /[([]([^()[\]]*)[)\]]/g;
const trailingUnit = /[\s_/-]+(?:in[\s_]+)?([a-z]+)$|(?<=[a-z])([A-Z][A-Za-z]*)$/;

/** "Price (cents)" is not a price, and "Price (old)" is not today's. */
const changesTheMeaning = /cents?\b|pence|thousand|000|%|\b(old|previous|id)\b/i;

function recognise(written: string): Match | undefined {
  // Full-width brackets and letters become the plain ones.
  const header = written.normalize('NFKC');
  if (header.length > 200 || header.includes('%')) return undefined;
  const plain = knownHeaders.get(squash(header));
  if (plain) return squash(header).endsWith('grams') ? { ...plain, unit: 'G' } : plain;

  const bare = header.replace(bracketed, '').replace(/[\s*:]+$/, '');
  const notes = [...header.matchAll(bracketed)].map((match) => match[1] ?? '');
  if (notes.some((note) => changesTheMeaning.test(note))) return undefined;
  const decorated = knownHeaders.get(squash(bare));
  if (decorated) {
    const unit = notes.map((note) => unitOf(decorated.field, note.replace(/^in /i, ''))).find(Boolean);
    return { ...decorated, rank: decorated.rank + rank.decorated, unit };
  }

  const suffix = trailingUnit.exec(bare) ?? trailingUnit.exec(bare.toLowerCase());
  const stem = suffix && knownHeaders.get(squash(bare.slice(0, suffix.index)));
  if (!stem) return undefined;
  const word = suffix[1] ?? suffix[2] ?? '';
  const unit = unitOf(stem.field, word);
  const isCurrency = fields[stem.field].type.sqlType === 'money' && /^(usd|eur|gbp|chf|cad|aud)$/i.test(word);
  return unit || isCurrency ? { ...stem, rank: stem.rank + rank.decorated, unit } : undefined;
}

function unitOf(field: FieldName, word: string): string | undefined {
  const units = field === 'weight' ? weightUnits : field === 'size' ? sizeUnits : {};
  return Object.hasOwn(units, squash(word)) ? units[squash(word)] : undefined;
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

function matchColumns(header: readonly string[], overrides: Override[]): (Match | 'off' | undefined)[] {
  return header.map((name, index) => {
    const override = overrides.findLast((candidate) => targets(candidate, header, index));
    if (!override) return recognise(name);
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
export function headerScore(header: readonly string[], overrides: Override[]): number {
  const matches = matchColumns(
    header,
    overrides.filter(({ column }) => !/^#\d+$/.test(column)),
  );
  return new Set(matches.filter(Boolean).map((match) => (typeof match === 'object' ? match.field : match)))
    .size;
}

export function layOut(header: readonly string[], overrides: Override[]): Layout {
  const matches = matchColumns(header, overrides);
  const layout: Layout = { columns: [] };
  for (const [index, column] of header.entries()) {
    const match = matches[index];
    if (typeof match !== 'object') {
      layout.columns.push({ column, field: null, note: match && 'Switched off by the map option.' });
      continue;
    }
    const { field, unit } = match;
    const rivals = (test: (rival: Match) => boolean): string[] =>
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

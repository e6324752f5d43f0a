import { z } from 'zod';
import { quote, quoteAll } from '../problem.js';
import { rank, refField, squash, unitOf, versionField } from './headers.js';
import type { HeaderMatch, Headers } from './headers.js';
import { positionOf } from './options.js';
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
  warnings: string[];
  /** The columns that fill a list or a part of its items, in their order. */
  listColumns: Map<string, { index: number; nth?: number }[]>;
}

/** How a header is read, or why it is not. */
export type ColumnMatch = HeaderMatch | string | undefined;

interface Claim extends HeaderMatch {
  index: number;
  column: string;
}

/** A file is of no use with one of these left out, so a doubt about them is a question. */
const essentialFields = ['name', 'productNumber', 'listPrice'];

/** What decides which field a column is read as. */
export interface Matching {
  headers: Headers;
  overrides: Override[];
  /** What each column means in the shop that wrote the file. */
  shopColumns?: ColumnMatch[];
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

/** What the mapping itself says of a header stands above a shop's habits. */
function betterOf(general: HeaderMatch | undefined, ofShop: ColumnMatch): ColumnMatch {
  const isOwn =
    general && general.rank < rank.shop && typeof ofShop === 'object' && ofShop.field !== general.field;
  return isOwn ? general : (ofShop ?? general);
}

function matchColumns(
  header: readonly string[],
  { headers, overrides, shopColumns }: Matching,
): ColumnMatch[] {
  return header.map((name, index) => {
    const override = overrides.findLast((candidate) => targets(candidate, header, index));
    if (!override) return betterOf(recognise(name, header, headers), shopColumns?.[index]);
    if (!override.field) return 'Switched off by the map option.';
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
    overrides: overrides.filter(({ column }) => positionOf(column) === undefined),
  });
  return new Set(matches.filter(Boolean).map((match) => (typeof match === 'object' ? match.field : match)))
    .size;
}

export function layOut(header: readonly string[], matching: Matching): Layout {
  const layout: Layout = { columns: [], warnings: [], listColumns: new Map() };
  const claimsTo = new Map<string, Claim[]>();
  for (const [index, match] of matchColumns(header, matching).entries()) {
    const column = header[index] ?? '';
    layout.columns.push({ column, field: null, note: typeof match === 'string' ? match : undefined });
    if (typeof match === 'object')
      claimsTo.set(match.field, [...(claimsTo.get(match.field) ?? []), { ...match, index, column }]);
  }

  const { headers } = matching;
  const identities = [...claimsTo].flatMap(([field, claims]) =>
    headers.inList(field) === 'identity' ? claims : [],
  );
  for (const [field, claims] of claimsTo) {
    const inList = headers.inList(field);
    const chosen =
      inList === 'items'
        ? columnsOfItems(claims)
        : inList
          ? columnsOfPart(claims, identities, layout)
          : theBest(claims, layout);
    for (const { index, column, unit } of chosen) layout.columns[index] = { column, field, unit };
    for (const { index, column } of claims.filter(
      (claim) => !chosen.some(({ index }) => index === claim.index),
    )) {
      const note = chosen[0]
        ? `${quote(chosen[0].column)} is the better match for ${field}.`
        : `It is not plainly ${field}.`;
      layout.columns[index] = { column, field: null, note };
    }
    if (inList && chosen.length > 0) layout.listColumns.set(field, chosen);
  }
  return layout;
}

function bestRanked(claims: Claim[]): Claim[] {
  const best = Math.min(...claims.map((claim) => claim.rank));
  return claims.filter((claim) => claim.rank === best);
}

function theBest(claims: Claim[], layout: Layout): Claim[] {
  const best = bestRanked(claims);
  // Neither a net nor a gross price is the better one, however it is worded.
  const rivals = claims.filter(
    (claim) => best.includes(claim) || (claim.isQualified && best[0]?.isQualified),
  );
  const [first] = rivals;
  if (!first || rivals.length === 1) return rivals;

  const { field, index, column } = first;
  const names = rivals.map((rival) => rival.column);
  const choice = new Set(names).size > 1 ? column : `#${index + 1}`;
  const message = `The columns ${quoteAll(names)} could each be ${field}. Choose one, as in map=${choice}:${field}.`;
  if (rivals.every((rival) => rival.rank >= rank.weakerAlias) && !essentialFields.includes(field)) {
    layout.warnings.push(`${message} Neither was read.`);
    return [];
  }
  layout.conflict ??= { field, message };
  return rivals;
}

/** Photos and plain values may come from any number of columns. */
function columnsOfItems(claims: Claim[]): Claim[] {
  const mapped = claims.filter((claim) => claim.rank === rank.mapped);
  if (mapped.length > 0) return mapped;
  const numbered = claims.filter(({ nth }) => nth !== undefined);
  const main = bestRanked(claims.filter(({ nth }) => nth === undefined));
  return [...main, ...numbered.sort((a, b) => (a.nth ?? 0) - (b.nth ?? 0))];
}

/** `Quantity 2` belongs to `Location 2`, and means nothing to us without it. Mapped columns pair up in their order. */
function columnsOfPart(claims: Claim[], identities: Claim[], layout: Layout): Claim[] {
  const mapped = claims.filter((claim) => claim.rank === rank.mapped);
  if (mapped.length > 0) return mapped.map((claim, nth) => ({ ...claim, nth }));
  const groups = new Set(identities.map(({ nth }) => nth));
  const isInGroup = ({ nth }: Claim): boolean => nth !== undefined && groups.has(nth);
  const single = claims.filter(
    (claim) => claim.nth === undefined || (!isInGroup(claim) && claim.rank < rank.weakerAlias),
  );
  return [...theBest(single, layout).map((claim) => ({ ...claim, nth: 0 })), ...claims.filter(isInGroup)];
}

/** The column that releases up to 0.4.0 read as a field. They knew no shops, and none of the weaker headers. */
export function formerColumnOf(
  field: string,
  header: readonly string[],
  { headers, overrides }: Matching,
): number | undefined {
  const claims = matchColumns(header, { headers, overrides }).flatMap((match, index) =>
    typeof match === 'object' && match.field === field && match.rank < rank.weakerAlias
      ? { ...match, index, column: '' }
      : [],
  );
  return bestRanked(claims)[0]?.index;
}

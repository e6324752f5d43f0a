import type { HttpRequest } from '@azure/functions';
import { z } from 'zod';
import { outcomes } from '../imports/status/schemas.js';
import { badOption } from '../files/options.js';
import type { Model } from '../mapping/model.js';
import { quote } from '../problem.js';
import { parseKey } from '../mapping/id-match.js';
import type { ProductQuery } from '../products/read.js';

const maxPageSize = 1000;
const text = z
  .string()
  .trim()
  .max(100)
  .regex(/^\P{Cc}*$/u, { error: 'must not hold control characters' });

function limit(min: number, fallback: number): z.ZodType<number> {
  return z.coerce
    .number()
    .int()
    .min(min)
    .default(fallback)
    .transform((wanted) => Math.min(wanted, maxPageSize))
    .describe(`Items on a page. No page has more than ${maxPageSize}.`);
}

export const statusQuery = z.object({
  limit: limit(0, 100),
  after: z.coerce.number().int().min(0).default(0).describe('The row after which the page starts.'),
  outcome: z.enum(outcomes).optional(),
  warning: z
    .string()
    .regex(/^\w{1,50}$/)
    .optional()
    .describe('Only rows that have a warning with this code, such as `large_change`.'),
});

/** Unknown options are refused: a mistyped `dryRun` must not become a real run. */
export const undoQuery = z.strictObject({
  dryRun: z.stringbool().default(false).describe('Reports the outcomes and writes nothing to the catalog.'),
  again: z
    .stringbool()
    .default(false)
    .describe('Makes a new undo, for the rows that an earlier one has left.'),
});

export const importsQuery = z.object({
  limit: limit(1, 20),
  before: z
    .string()
    .regex(/^[0-9a-z]{1,32}$/)
    .optional()
    .describe('Taken from `next`.'),
});

export const productsQuery = z.object({
  limit: limit(1, 100),
  after: z
    .string()
    .meta({ placeholder: 'productIdInQuery' })
    .optional()
    .describe('The productId after which the page starts.'),
  q: text.optional().describe('Part of a name or product number, in any letter case.'),
  productNumber: text.optional(),
});

export const exportQuery = z.object({
  format: z.enum(['csv', 'ndjson']).default('csv'),
  versions: z.stringbool().default(false).describe("Adds each product's version."),
});

/** The query's parameters, without empty ones and without the function key. */
export function parametersOf({ query }: HttpRequest): Record<string, string> {
  const given = Object.fromEntries([...query].filter(([name, value]) => value !== '' && name !== 'code'));
  // "?dryRun" with no value must not turn into a real run.
  return query.get('dryRun') === '' ? { ...given, dryRun: 'true' } : given;
}

export function readQuery<Query>(request: HttpRequest, schema: z.ZodType<Query>): Query {
  const { data, error } = schema.safeParse(parametersOf(request));
  if (!error) return data;
  throw badOption(
    error.issues
      .map(({ path, message }) => `${path.length > 0 ? `Parameter ${path.join('.')}: ` : ''}${message}.`)
      .join(' '),
  );
}

export function readProductsQuery(request: HttpRequest, { productKey }: Model): ProductQuery {
  const { limit, after, q, productNumber } = readQuery(request, productsQuery);
  if (after !== undefined && parseKey(productKey, after) === undefined)
    throw badOption(`Parameter after: ${quote(after)} is no productId.`);
  // A GUID stays as it is written, since SQLite compares it as text.
  const key =
    after !== undefined && productKey.valueType.kind === 'integer' ? parseKey(productKey, after) : after;
  return { limit, after: key, search: q, productNumber };
}

/** The seconds of `Prefer: wait=SECONDS` (RFC 7240), kept well under the 230 after which Azure cuts a request. */
export function preferredWait({ headers }: HttpRequest): number {
  const seconds = /(?:^|[\s,;])wait\s*=\s*"?(\d+)/i.exec(headers.get('prefer') ?? '')?.[1];
  return Math.min(Number(seconds ?? 0), 120);
}

import { z } from 'zod';

/** A field's value in its one stored spelling: decimals as fixed-point text, dates as ISO 8601 in UTC. */
export type Value = string | number | boolean | null;

export interface FieldKind {
  kind: 'text' | 'code' | 'decimal' | 'integer' | 'flag' | 'date';
  sqlType: string;
  /** Checks a value that is already in its stored spelling. Messages continue a sentence: "size …". */
  rule: z.ZodType<NonNullable<Value>>;
  /** Digits after the decimal point. */
  scale?: number;
  /** Words that people write in place of a code. */
  spellings?: Record<string, string>;
}

export function text(maxLength: number): FieldKind {
  // Not `.max()`, which counts code points: an nvarchar column counts UTF-16 units.
  const rule = z
    .string()
    .refine((value) => value.length <= maxLength, {
      error: ({ input }) => `has ${String(input).length} characters, and at most ${maxLength} fit`,
      params: { code: 'too_long' },
    })
    .meta({ maxLength });
  return { kind: 'text', sqlType: `nvarchar(${maxLength})`, rule };
}

function decimal(sqlType: string, scale: number, largest: string): FieldKind {
  const fits = (value: string): boolean =>
    value.length < largest.length || (value.length === largest.length && value <= largest);
  const params = { code: 'out_of_range' };
  const rule = z
    .string()
    .refine((value) => !value.startsWith('-'), { error: 'must not be negative', params })
    .refine(fits, { error: `must be at most ${largest}`, params });
  return { kind: 'decimal', sqlType, rule, scale };
}

export const money = decimal('money', 4, '922337203685477.5807');
export const measure = decimal('decimal(8,2)', 2, '999999.99');
export const flag: FieldKind = { kind: 'flag', sqlType: 'bit', rule: z.boolean() };

export const date: FieldKind = {
  kind: 'date',
  sqlType: 'datetime',
  rule: z.string().refine((value) => /^\d{4}-/.test(value) && value >= '1753', {
    error: 'must be in the years 1753 to 9999',
    params: { code: 'out_of_range' },
  }),
};

export function integer(sqlType: string, min: number, max: number): FieldKind {
  const error = `must be from ${min} to ${max}`;
  return { kind: 'integer', sqlType, rule: z.number({ error }).min(min, { error }).max(max, { error }) };
}

/** One letter out of a fixed set, given as `{ word: letter }`. */
export function letter(spellings: Record<string, string>): FieldKind {
  const letters = [...new Set(Object.values(spellings))];
  const rule = z.enum(letters, { error: `must be one of ${letters.join(', ')}` });
  return { kind: 'code', sqlType: 'nchar(2)', rule, spellings };
}

export const shelf: FieldKind = {
  kind: 'text',
  sqlType: 'nvarchar(10)',
  rule: z.string().regex(/^([A-Za-z]|N\/A)$/, { error: 'must be one letter, or N/A' }),
};

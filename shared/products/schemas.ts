import { z } from 'zod';
import { fields, maxPhotosPerProduct, productFieldNames, stockFieldNames } from '../mapping/fields.js';
import type { Field, FieldName } from '../mapping/fields.js';

function shapeOf<Name extends FieldName, Schema>(
  names: Name[],
  schemaOf: (field: Field) => Schema,
): Record<Name, Schema> {
  return Object.fromEntries(names.map((name) => [name, schemaOf(fields[name])])) as Record<Name, Schema>;
}

function stored({ type }: Field): Field['type']['rule'] {
  if (type.kind === 'integer') return z.int();
  if (type.kind === 'date') return z.iso.datetime();
  if (type.kind === 'decimal') return z.string().meta({ examples: ['19.9900'] });
  // Other programs write to these tables too, so what is read need not keep our rules.
  return type.kind === 'flag' ? z.boolean() : z.string();
}

function sent({ type, fallback }: Field): z.ZodType {
  const schema = type.kind === 'decimal' ? z.union([z.string(), z.number()]) : type.rule;
  const note = fallback === undefined ? '' : ` A new record gets ${String(fallback)} if it is left out.`;
  return schema.nullish().describe(`Stored as ${type.sqlType}.${note}`);
}

/** A product as callers send it, in its plainest spelling. */
export const productInputSchema = z
  .looseObject({
    ...shapeOf([...productFieldNames, 'ref', 'version'], sent),
    photos: z
      .array(z.union([z.string(), z.object({ fileName: z.string(), data: z.base64() })]))
      .max(maxPhotosPerProduct)
      .nullish()
      .describe('Names of uploaded images, or images in base64. The first is the primary photo.'),
    inventory: z.array(z.object(shapeOf(stockFieldNames, sent))).nullish(),
  })
  .meta({
    id: 'ProductInput',
    description: 'A new product needs `name` and `listPrice`. In an upsert, `null` clears a field.',
  });

/** A product as it is read back. */
export const productSchema = z
  .object({
    productId: z.int(),
    ...shapeOf(productFieldNames, (field) => (field.notNull ? stored(field) : stored(field).nullable())),
    photos: z.array(
      z.object({
        photoId: z.int(),
        fileName: z.string().nullable(),
        primary: z.boolean(),
        url: z.string(),
        thumbnailUrl: z.string(),
      }),
    ),
    inventory: z.array(z.object(shapeOf(stockFieldNames, stored))),
    rowguid: z.string(),
    modifiedDate: z.iso.datetime(),
    version: z.string().describe('Send it with an upsert to be refused if the product has changed since.'),
  })
  .meta({ id: 'Product' });

export type Product = z.infer<typeof productSchema>;

import { z } from 'zod';

const name = z.string().min(1);
const constant = z.union([z.string(), z.number(), z.boolean()]);

export const makes = [
  'now',
  'modified',
  'today',
  'guid',
  'code',
  'slug',
  'position',
  'isFirst',
  'sequence',
  'max+1',
] as const;
export const photoParts = ['bytes', 'thumbnail', 'fileName', 'mimeType', 'hashName', 'url'] as const;

export type Make = (typeof makes)[number];
export type PhotoPart = (typeof photoParts)[number];
export type Constant = z.infer<typeof constant>;

/** The words of a column that say how its field is read and checked. */
const fieldWords = {
  field: name
    .optional()
    .describe('The input field. Inside `each`, a key of the item; "." is the item itself.'),
  aliases: z.array(name).optional().describe('Further headers that mean this field.'),
  default: constant.nullable().optional().describe('What a new row gets when the field is left out.'),
  required: z.boolean().optional().describe('A new row needs the field, though the column would do without.'),
  values: z.record(name, constant).optional().describe('The only input words, and what is stored for each.'),
  spellings: z.record(name, z.string()).optional().describe('Words that stand for a value. Others pass.'),
  upperCase: z.boolean().optional().describe('The text is a code, and is stored in capitals.'),
  min: z.number().optional().describe('The lowest number allowed.'),
  max: z.number().optional().describe('The highest number allowed.'),
  pattern: name.optional().describe('A regular expression that the text must match.'),
  expects: name.optional().describe('Says `pattern` in words. It continues "must be …".'),
  nullIf: constant.optional().describe('The input value that means "none".'),
  notBefore: name.optional().describe('The date field that this one may not precede.'),
  orElse: name.optional().describe('The field whose value is taken when this one is left out.'),
  splitsInto: name.optional().describe('The field that gets B when this one is sent as "A > B".'),
};

const columnSchema = z
  .strictObject({
    ...fieldWords,
    value: constant.nullable().optional().describe('A constant for new rows, which input cannot set.'),
    make: z
      .enum(makes)
      .optional()
      .describe('A value that the service makes. With `field`, if that is left out.'),
    from: name.optional().describe('For `slug`, the field. For `sequence`, the sequence.'),
    clock: z.enum(['utc', 'server']).optional().describe('Whose clock a made time follows. UTC by default.'),
    show: name.optional().describe('The name under which products show this column. Input cannot set it.'),
    photo: z.enum(photoParts).optional().describe('The part of a photo that the column holds.'),
    get lookup() {
      return lookupSchema.optional().describe('The column holds the key of the row that is found.');
    },
  })
  .meta({ title: 'Column' });

const tableWords = {
  table: name.describe('Such as `shop.Item`. SQLite ignores the schema.'),
  match: z
    .array(z.union([name, z.array(name).min(1)]))
    .optional()
    .describe('The columns by which a stored row is found. An inner list is one key of several columns.'),
  where: z
    .record(name, constant.nullable())
    .optional()
    .describe('Fixed column values that scope every read and fill every insert.'),
};

export type ColumnWords = Partial<z.infer<z.ZodObject<typeof fieldWords>>> & {
  value?: Constant | null;
  make?: Make;
  from?: string;
  clock?: 'utc' | 'server';
  show?: string;
  photo?: PhotoPart;
  lookup?: LookupWords;
};

export type TableWords = z.infer<z.ZodObject<typeof tableWords>> & {
  columns: Record<string, string | ColumnWords>;
  children?: ChildWords[];
};

export interface LookupWords extends TableWords {
  create?: boolean;
  tree?: string;
  share?: boolean;
  keyField?: string;
  notFoundCode?: string;
}

export interface ChildWords extends TableWords {
  via: string;
  each?: string;
  replace?: boolean;
}

export interface MappingFile extends TableWords {
  $schema?: string;
  format: 1;
}

const columns: z.ZodType<TableWords['columns']> = z
  .record(name, z.union([name, z.lazy(() => columnSchema)]))
  .describe('What each column gets. A column that is not named is never written.');

const children: z.ZodType<TableWords['children']> = z
  .array(z.lazy(() => childSchema))
  .optional()
  .describe('Tables whose rows belong to this one.');

const lookupSchema: z.ZodType<LookupWords> = z
  .strictObject({
    ...tableWords,
    columns,
    children,
    create: z.boolean().optional().describe('Make the row when none matches.'),
    tree: name.optional().describe('The parent column. The field is then a path such as "Bikes > Road".'),
    share: z.boolean().optional().describe('With photos: equal images are one row.'),
    keyField: name
      .optional()
      .describe('A field that names the row by its key, where the others are left out.'),
    notFoundCode: name.optional().describe('The error code in place of `not_found`.'),
  })
  .meta({ title: 'Lookup' });

const childSchema: z.ZodType<ChildWords> = z
  .strictObject({
    ...tableWords,
    columns,
    children,
    via: name.describe("The column that holds the parent's key."),
    each: name.optional().describe('The list field that gives one row an item. Left out, there is one row.'),
    replace: z.boolean().optional().describe('A list that is sent replaces the stored one.'),
  })
  .meta({ title: 'Child' });

export const mappingFileSchema: z.ZodType<MappingFile> = z
  .strictObject({ $schema: z.string().optional(), format: z.literal(1), ...tableWords, columns, children })
  .meta({ title: 'catalog-ingest mapping' });

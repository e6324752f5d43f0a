import { z } from 'zod';
import { headersOf } from '../files/header-targets.js';
import { wordsOf } from '../mapping/field.js';
import type { Field, FieldScope, ListField } from '../mapping/field.js';
import { synonymsOf } from '../mapping/known-fields.js';
import { titleOf } from '../mapping/live-table.js';
import { isLookup, tablesFrom } from '../mapping/model.js';
import type { Model } from '../mapping/model.js';

const kinds = [
  'text',
  'integer',
  'decimal',
  'float',
  'flag',
  'date',
  'time',
  'guid',
  'binary',
  'list',
  'photos',
] as const;

const fieldSchema = z
  .object({
    name: z.string().describe('As a header, or as the target of `map`.'),
    type: z.enum(kinds).describe('For a list of plain values, that of each.'),
    required: z.boolean().describe('A new product, or a new item of its list, needs it.'),
    isList: z.boolean(),
    list: z.string().optional().describe('The list whose items have this field.'),
    key: z.string().optional().describe('Its key in such an item.'),
    sqlType: z.string().optional(),
    maxLength: z.int().optional(),
    min: z.number().optional(),
    max: z.number().optional(),
    values: z.array(z.string()).optional().describe('The words that it takes.'),
    default: z.union([z.string(), z.number(), z.boolean()]).nullish(),
    aliases: z.array(z.string()).describe('Other headers that mean it.'),
    lookup: z
      .object({ table: z.string(), creates: z.boolean(), isTree: z.boolean() })
      .optional()
      .describe('The field describes a row of another table.'),
    isInputOnly: z.boolean().describe('It names a row by its key, and products do not show it.'),
  })
  .meta({ id: 'Field' });

export const fieldListSchema = z
  .object({
    table: z.string().describe("The products' table."),
    match: z
      .array(z.array(z.string()))
      .describe('The fields by which an upsert finds a product, in the order tried.'),
    fields: z.array(fieldSchema),
  })
  .meta({ id: 'FieldList' });

export type FieldDescription = z.infer<typeof fieldSchema>;
export type FieldList = z.infer<typeof fieldListSchema>;

export function listFields(model: Model): FieldList {
  const lookups = tablesFrom(model.product).filter(isLookup);

  function describe(field: Field, scope: FieldScope): FieldDescription {
    const { label, type, words, isPath, isInputOnly } = field;
    const lookup = lookups.find(
      ({ bindings, keyField }) => keyField === field || bindings.some((each) => each.field === field),
    );
    const headers = [
      ...field.columnNames.map(({ name }) => name),
      ...(words.aliases ?? []),
      ...(synonymsOf(label).aliases ?? []),
    ];
    return {
      name: label,
      type: field.choices ? 'text' : type.kind,
      required: scope.requirements.some(([first]) => first === field),
      isList: false,
      sqlType: field.sqlType,
      maxLength: isPath || field.choices ? undefined : type.maxLength,
      min: words.min,
      max: words.max,
      values: field.choices && wordsOf(field),
      default: words.default,
      aliases: [...new Set(headers)].filter((header) => headersOf(model).recognise(header)?.field === label),
      lookup: lookup && {
        table: titleOf(lookup.table),
        creates: lookup.create && !isInputOnly,
        isTree: isPath,
      },
      isInputOnly,
    };
  }

  function describeList(list: ListField): FieldDescription[] {
    if (list.scalar) return [{ ...describe(list.scalar, list), required: false, isList: true }];
    const items = [...list.fields.values()].map((field) => ({
      ...describe(field, list),
      list: list.label,
      key: field.name,
    }));
    const inner = [...list.lists.values()].flatMap((each) =>
      describeList(each).map((field) =>
        field.name === each.label ? { ...field, list: list.label, key: each.name } : field,
      ),
    );
    return [wholeList(list.label, 'list'), ...items, ...inner];
  }

  return {
    table: titleOf(model.product.table),
    match: model.product.match.map(({ fields }) =>
      fields.flatMap(({ label, isInputOnly }) => (isInputOnly ? [] : label)),
    ),
    fields: [
      ...[...model.fields.values()].map((field) => describe(field, model)),
      ...(model.photos ? [wholeList('photos', 'photos')] : []),
      ...[...model.lists.values()].flatMap(describeList),
    ],
  };
}

function wholeList(name: string, type: 'list' | 'photos'): FieldDescription {
  return {
    name,
    type,
    required: false,
    isList: true,
    aliases: synonymsOf(name).aliases ?? [],
    isInputOnly: false,
  };
}

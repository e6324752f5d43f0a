import { date, flag, integer, letter, measure, money, shelf, text } from '../values/field-kinds.js';
import type { FieldKind, Value } from '../values/field-kinds.js';
import { unit } from '../values/units.js';

export interface Field {
  type: FieldKind;
  /** The column that holds it. */
  column?: string;
  /** The column is NOT NULL, so the field cannot be cleared. */
  notNull?: true;
  /** What a new record gets when the field is left out. */
  fallback?: Value;
  /** Other headers that mean this field. */
  aliases?: string[];
  /** Headers that mean this field only when the file has no better one. */
  hints?: string[];
}

const stockLevel = integer('smallint', 1, 32767);

/** The fields that are columns of `Production.Product`. */
export const columnFields = {
  name: {
    type: text(50),
    column: 'Name',
    notNull: true,
    aliases: ['product name', 'title', 'product title', 'item name', 'article name'],
    hints: ['product', 'item'],
  },
  productNumber: {
    type: text(25),
    column: 'ProductNumber',
    notNull: true,
    aliases: ['sku', 'variant sku', 'product sku', 'product no', 'product code', 'item number', 'item no'],
    hints: ['reference', 'item code', 'article number', 'part number', 'part no', 'code'],
  },
  listPrice: {
    type: money,
    column: 'ListPrice',
    notNull: true,
    aliases: ['price', 'regular price', 'variant price', 'unit price', 'retail price', 'selling price'],
    hints: ['product price', 'item price', 'sales price'],
  },
  standardCost: {
    type: money,
    column: 'StandardCost',
    notNull: true,
    fallback: '0.0000',
    aliases: ['cost', 'unit cost', 'cost price', 'cost per item', 'purchase price'],
  },
  color: { type: text(15), column: 'Color', aliases: ['colour'] },
  size: { type: text(5), column: 'Size' },
  sizeUnit: { type: unit, column: 'SizeUnitMeasureCode' },
  weight: { type: measure, column: 'Weight', aliases: ['product weight', 'item weight', 'variant grams'] },
  weightUnit: { type: unit, column: 'WeightUnitMeasureCode' },
  safetyStockLevel: {
    type: stockLevel,
    column: 'SafetyStockLevel',
    notNull: true,
    fallback: 100,
    aliases: ['safety stock'],
  },
  reorderPoint: { type: stockLevel, column: 'ReorderPoint', notNull: true, fallback: 100 },
  daysToManufacture: {
    type: integer('int', 0, 2147483647),
    column: 'DaysToManufacture',
    notNull: true,
    fallback: 0,
  },
  makeFlag: { type: flag, column: 'MakeFlag', notNull: true, fallback: true },
  finishedGoodsFlag: { type: flag, column: 'FinishedGoodsFlag', notNull: true, fallback: true },
  productLine: {
    type: letter({ standard: 'S', touring: 'T', mountain: 'M', road: 'R' }),
    column: 'ProductLine',
  },
  class: { type: letter({ low: 'L', medium: 'M', high: 'H' }), column: 'Class' },
  style: { type: letter({ women: 'W', men: 'M', universal: 'U', unisex: 'U' }), column: 'Style' },
  sellStartDate: { type: date, column: 'SellStartDate', notNull: true, aliases: ['sell start'] },
  sellEndDate: { type: date, column: 'SellEndDate', aliases: ['sell end'] },
  discontinuedDate: { type: date, column: 'DiscontinuedDate' },
} satisfies Record<string, Field>;

/** Names of rows in other tables, which are found or created. */
const namedFields = {
  category: { type: text(50), aliases: ['categories', 'category name', 'product category'] },
  subcategory: { type: text(50), aliases: ['subcategory name', 'product subcategory'] },
  model: { type: text(50), aliases: ['model name', 'product model'] },
} satisfies Record<string, Field>;

export const stockFields = {
  location: { type: text(50), aliases: ['location name', 'warehouse'] },
  quantity: {
    type: integer('smallint', -32768, 32767),
    column: 'Quantity',
    notNull: true,
    aliases: ['qty', 'stock', 'stock quantity', 'units in stock', 'on hand', 'variant inventory qty'],
  },
  shelf: { type: shelf, column: 'Shelf', notNull: true, fallback: 'N/A' },
  bin: { type: integer('tinyint', 0, 100), column: 'Bin', notNull: true, fallback: 0 },
} satisfies Record<string, Field>;

/** Fields about the row rather than values of the product. The entries of the two lists are read one by one. */
const rowFields = {
  photos: {
    type: text(2000),
    aliases: ['photo', 'images', 'image', 'picture', 'pictures', 'image src', 'image url', 'image file'],
    hints: ['large photo file name', 'photo file name'],
  },
  inventory: { type: text(32767) },
  ref: { type: text(200) },
  version: { type: text(64) },
} satisfies Record<string, Field>;

export type ColumnField = keyof typeof columnFields;
export type ProductField = ColumnField | keyof typeof namedFields;
export type StockField = keyof typeof stockFields;
export type FieldName = ProductField | StockField | keyof typeof rowFields;

export const fields: Record<FieldName, Field> = {
  ...columnFields,
  ...namedFields,
  ...stockFields,
  ...rowFields,
};

export const fieldNames = Object.keys(fields) as FieldName[];
export const columnFieldNames = Object.keys(columnFields) as ColumnField[];
export const productFieldNames = [...columnFieldNames, ...Object.keys(namedFields)] as ProductField[];
export const stockFieldNames = Object.keys(stockFields) as StockField[];

/** A missing key was not sent; `null` asks to clear the field. */
export type ProductValues = Partial<Record<ProductField, Value>>;

export const requiredFields = ['name', 'listPrice'] as const;
export const uniqueFields = ['productNumber', 'name'] as const;
export type UniqueField = (typeof uniqueFields)[number];

export const maxPhotosPerProduct = 20;
export const maxLocationsPerProduct = 500;

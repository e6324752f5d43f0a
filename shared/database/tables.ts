import { columnFieldNames, fields, stockFields } from '../mapping/fields.js';
import type { ColumnField } from '../mapping/fields.js';

export interface ProductColumn {
  field: ColumnField;
  name: string;
  sqlType: string;
}

export const productColumns: ProductColumn[] = columnFieldNames.map((field) => ({
  field,
  name: fields[field].column ?? field,
  sqlType: fields[field].type.sqlType,
}));

/** The identity column of each table that has one. */
export const identityColumns = {
  Product: 'ProductID',
  ProductPhoto: 'ProductPhotoID',
  ProductCategory: 'ProductCategoryID',
  ProductSubcategory: 'ProductSubcategoryID',
  ProductModel: 'ProductModelID',
  Location: 'LocationID',
} as const;

export type IdentityTable = keyof typeof identityColumns;
export const identityTables = Object.keys(identityColumns) as IdentityTable[];

export interface ExpectedTable {
  /** The columns that our statements name, with their types. */
  columns: Record<string, string>;
  /** Columns that our inserts may leave out or set to NULL. */
  optional?: string[];
  unique: string[][];
  /** We never insert into it, so its other columns and its triggers are no concern of ours. */
  readOnly?: true;
}

const name = 'nvarchar(50)';

/** What the code assumes of the `Production` tables. The doctor holds a live database against it. */
export const expectedTables: Record<string, ExpectedTable> = {
  Product: {
    columns: {
      ProductID: 'int',
      ...Object.fromEntries(productColumns.map((column) => [column.name, column.sqlType])),
      ProductSubcategoryID: 'int',
      ProductModelID: 'int',
      rowguid: 'uniqueidentifier',
      ModifiedDate: 'datetime',
    },
    optional: [
      ...productColumns.filter(({ field }) => !fields[field].notNull).map((column) => column.name),
      'ProductSubcategoryID',
      'ProductModelID',
      'ModifiedDate',
    ],
    unique: [['ProductID'], ['Name'], ['ProductNumber']],
  },
  ProductPhoto: {
    columns: {
      ProductPhotoID: 'int',
      ThumbNailPhoto: 'varbinary(max)',
      ThumbnailPhotoFileName: name,
      LargePhoto: 'varbinary(max)',
      LargePhotoFileName: name,
    },
    unique: [['ProductPhotoID']],
  },
  ProductProductPhoto: {
    columns: { ProductID: 'int', ProductPhotoID: 'int', Primary: 'bit', ModifiedDate: 'datetime' },
    unique: [['ProductID', 'ProductPhotoID']],
  },
  ProductCategory: { columns: { ProductCategoryID: 'int', Name: name }, unique: [['Name']] },
  ProductSubcategory: {
    columns: { ProductSubcategoryID: 'int', ProductCategoryID: 'int', Name: name },
    unique: [['Name']],
  },
  ProductModel: { columns: { ProductModelID: 'int', Name: name }, unique: [['Name']] },
  Location: { columns: { LocationID: 'smallint', Name: name }, unique: [['Name']] },
  ProductInventory: {
    columns: {
      ProductID: 'int',
      LocationID: 'smallint',
      Shelf: stockFields.shelf.type.sqlType,
      Bin: stockFields.bin.type.sqlType,
      Quantity: stockFields.quantity.type.sqlType,
      ModifiedDate: 'datetime',
    },
    optional: ['ModifiedDate'],
    unique: [['ProductID', 'LocationID']],
  },
  UnitMeasure: { columns: { UnitMeasureCode: 'nchar(3)' }, unique: [], readOnly: true },
};

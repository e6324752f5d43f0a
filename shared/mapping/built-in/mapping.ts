import { sizeUnits, weightUnits } from '../../values/units.js';
import type { ChildWords, ColumnWords, MappingFile } from '../file-schema.js';

const modified: ColumnWords = { make: 'modified', clock: 'server' };

function byName(table: string, field: string): ColumnWords {
  return { lookup: { table, match: ['Name'], create: true, columns: { Name: field } } };
}

function unit(field: string): ColumnWords {
  const code: ColumnWords = {
    field,
    spellings: { ...weightUnits, ...sizeUnits },
    upperCase: true,
    pattern: '^.{1,3}$',
    expects: 'a unit code such as CM, IN, KG or LB',
  };
  return {
    lookup: {
      table: 'Production.UnitMeasure',
      match: ['UnitMeasureCode'],
      notFoundCode: 'unknown_unit',
      columns: { UnitMeasureCode: code },
    },
  };
}

/** The letters come first, so that they are what is shown. */
function letter(field: string, words: Record<string, string>): ColumnWords {
  const letters = Object.values(words).map((each): [string, string] => [each, each]);
  return { field, values: { ...Object.fromEntries(letters), ...words } };
}

const photos: ChildWords = {
  table: 'Production.ProductProductPhoto',
  via: 'ProductID',
  each: 'photos',
  columns: {
    ProductPhotoID: {
      lookup: {
        table: 'Production.ProductPhoto',
        share: true,
        columns: {
          LargePhotoFileName: { photo: 'fileName' },
          ThumbnailPhotoFileName: { photo: 'hashName' },
          LargePhoto: { photo: 'bytes' },
          ThumbNailPhoto: { photo: 'thumbnail' },
        },
      },
    },
    Primary: { make: 'isFirst' },
    // The table has no column for the order, so this one rises with it.
    ModifiedDate: { make: 'position', clock: 'server' },
  },
};

const inventory: ChildWords = {
  table: 'Production.ProductInventory',
  via: 'ProductID',
  each: 'inventory',
  match: ['LocationID'],
  columns: {
    LocationID: byName('Production.Location', 'location'),
    Quantity: { field: 'quantity', required: true },
    Shelf: {
      field: 'shelf',
      default: 'N/A',
      spellings: { 'n/a': 'N/A' },
      pattern: '^([A-Za-z]|N\\/A)$',
      expects: 'one letter, or N/A',
    },
    Bin: { field: 'bin', default: 0, max: 100 },
    ModifiedDate: modified,
  },
};

/** AdventureWorks' product tables. The order of the fields is that of the export's columns. */
export const builtInFile: MappingFile = {
  format: 1,
  table: 'Production.Product',
  match: ['ProductNumber', 'Name'],
  columns: {
    Name: 'name',
    ProductNumber: { field: 'productNumber', make: 'code' },
    ListPrice: { field: 'listPrice', min: 0 },
    StandardCost: { field: 'standardCost', min: 0, default: 0 },
    Color: 'color',
    Size: 'size',
    SizeUnitMeasureCode: unit('sizeUnit'),
    // Shops write 0 for "unknown".
    Weight: { field: 'weight', min: 0, nullIf: 0 },
    WeightUnitMeasureCode: unit('weightUnit'),
    SafetyStockLevel: { field: 'safetyStockLevel', min: 1, default: 100 },
    ReorderPoint: { field: 'reorderPoint', min: 1, default: 100 },
    DaysToManufacture: { field: 'daysToManufacture', min: 0, default: 0 },
    MakeFlag: { field: 'makeFlag', default: true },
    FinishedGoodsFlag: { field: 'finishedGoodsFlag', default: true },
    ProductLine: letter('productLine', { standard: 'S', touring: 'T', mountain: 'M', road: 'R' }),
    Class: letter('class', { low: 'L', medium: 'M', high: 'H' }),
    Style: letter('style', { women: 'W', men: 'M', universal: 'U', unisex: 'U' }),
    SellStartDate: { field: 'sellStartDate', make: 'today' },
    SellEndDate: { field: 'sellEndDate', notBefore: 'sellStartDate' },
    DiscontinuedDate: 'discontinuedDate',
    ProductSubcategoryID: {
      lookup: {
        table: 'Production.ProductSubcategory',
        match: ['Name'],
        create: true,
        columns: {
          ProductCategoryID: {
            lookup: {
              table: 'Production.ProductCategory',
              match: ['Name'],
              create: true,
              columns: { Name: { field: 'category', splitsInto: 'subcategory' } },
            },
          },
          Name: { field: 'subcategory', orElse: 'category' },
        },
      },
    },
    ProductModelID: byName('Production.ProductModel', 'model'),
    rowguid: { make: 'guid', show: 'rowguid' },
    ModifiedDate: { ...modified, show: 'modifiedDate' },
  },
  children: [photos, inventory],
};

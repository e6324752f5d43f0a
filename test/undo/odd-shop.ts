import { byName } from '../mapping/shop.js';

/**
 * What makes an undo hard: keys that are given out again, rows with no key, photos in a table of their own, few foreign
 * keys, and columns that the mapping does not name.
 */
export const oddTables = [
  'CREATE TABLE shop.Maker (MakerId int PRIMARY KEY, Name nvarchar(40) NOT NULL)',
  'CREATE TABLE shop.MakerText (MakerId int PRIMARY KEY REFERENCES shop.Maker (MakerId), Motto nvarchar(40) NULL)',
  'CREATE TABLE shop.Picture (PictureId int IDENTITY PRIMARY KEY, Content varbinary(max) NOT NULL)',
  `CREATE TABLE shop.Article (ArticleId int PRIMARY KEY, Code nvarchar(20) NOT NULL, Title nvarchar(80) NOT NULL,
     Price money NOT NULL, MakerId int NULL, PictureId int NULL REFERENCES shop.Picture (PictureId),
     Thumb varbinary(max) NULL, Memo nvarchar(100) NULL, Manual varbinary(max) NULL, Rating float NULL, Seen datetime NULL)`,
  `CREATE TABLE shop.Detail (ArticleId int PRIMARY KEY REFERENCES shop.Article (ArticleId) ON DELETE CASCADE, Color nvarchar(20) NOT NULL)`,
  'CREATE TABLE shop.Gallery (ArticleId int NOT NULL, Content varbinary(max) NOT NULL, Place int NOT NULL)',
  'CREATE TABLE shop.Word (ArticleId int NOT NULL, Word nvarchar(20) NOT NULL, Place int NOT NULL)',
  `CREATE TABLE shop.Bin (BinId int PRIMARY KEY, ArticleId int NOT NULL REFERENCES shop.Article (ArticleId),
     Place nvarchar(20) NOT NULL, Quantity int NOT NULL)`,
];

const maker = byName('Maker', 'Name', 'model');
maker.lookup.columns.MakerId = { make: 'max+1' };
maker.lookup.children = [
  { table: 'shop.MakerText', via: 'MakerId', columns: { Motto: { value: 'We make it' } } },
];

export const oddMapping = {
  table: 'shop.Article',
  match: ['Code'],
  columns: {
    ArticleId: { make: 'max+1' },
    Code: 'productNumber',
    Title: 'name',
    Price: 'listPrice',
    MakerId: maker,
    PictureId: { lookup: { table: 'shop.Picture', columns: { Content: { photo: 'bytes' } } } },
    Thumb: { photo: 'thumbnail' },
  },
  children: [
    { table: 'shop.Detail', via: 'ArticleId', columns: { Color: 'color' } },
    {
      table: 'shop.Gallery',
      via: 'ArticleId',
      each: 'photos',
      columns: { Content: { photo: 'bytes' }, Place: { make: 'position' } },
    },
    {
      table: 'shop.Word',
      via: 'ArticleId',
      each: 'tags',
      replace: true,
      columns: { Word: '.', Place: { make: 'position' } },
    },
    {
      table: 'shop.Bin',
      via: 'ArticleId',
      each: 'inventory',
      match: ['Place'],
      columns: { BinId: { make: 'max+1' }, Place: 'location', Quantity: 'quantity' },
    },
  ],
};

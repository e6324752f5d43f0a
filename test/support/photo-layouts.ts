export const item = (columns = '') =>
  `CREATE TABLE shop.Item (Id int IDENTITY PRIMARY KEY, Name nvarchar(20) NOT NULL ${columns})`;
export const mapping = (columns, children = []) => ({
  table: 'shop.Item',
  match: ['Name'],
  columns: { Name: 'name', ...columns },
  children,
});
const photoList = (columns) => [{ table: 'shop.Link', via: 'ItemId', each: 'photos', columns }];

const namedImages = (columns) =>
  `CREATE TABLE shop.Link (${columns}, ItemId int NOT NULL, Name nvarchar(50) NOT NULL, Content varbinary(max) NOT NULL, Small varbinary(max) NULL)`;
const namedColumns = {
  Name: { photo: 'fileName' },
  Content: { photo: 'bytes' },
  Small: { photo: 'thumbnail' },
};

const pictures = (share) => [
  [
    item(),
    'CREATE TABLE shop.Picture (Id bigint IDENTITY PRIMARY KEY, Mime varchar(20) NOT NULL)',
    'CREATE TABLE shop.Bytes (Id int IDENTITY PRIMARY KEY, PictureId bigint NOT NULL, Content varbinary(max) NOT NULL)',
    'CREATE TABLE shop.Link (Id int IDENTITY PRIMARY KEY, ItemId int NOT NULL, PictureId bigint NOT NULL, Place int NOT NULL)',
  ],
  mapping(
    {},
    photoList({
      Place: { make: 'position' },
      PictureId: {
        lookup: {
          table: 'shop.Picture',
          share,
          columns: { Mime: { photo: 'mimeType' } },
          children: [{ table: 'shop.Bytes', via: 'PictureId', columns: { Content: { photo: 'bytes' } } }],
        },
      },
    }),
  ),
];

/** Tables, their mapping, how many of two photos a product has room for, and whether two products share one. */
export const layouts = {
  "the product's own row": [
    [item(', Photo varbinary(max) NULL')],
    mapping({ Photo: { photo: 'bytes' } }),
    1,
    false,
  ],
  'a URL': [[item(', Url nvarchar(200) NULL')], mapping({ Url: { photo: 'url' } }), 1, false],
  'a child with no key of its own': [
    [
      item(),
      'CREATE TABLE shop.Link (ItemId int NOT NULL, Place int NOT NULL, Content varbinary(max) NOT NULL, PRIMARY KEY (ItemId, Place))',
    ],
    mapping({}, photoList({ Place: { make: 'position' }, Content: { photo: 'bytes' } })),
    2,
    false,
  ],
  'a child with a key of its own': [
    [item(), namedImages('Id int IDENTITY PRIMARY KEY, Place int NOT NULL')],
    mapping({}, photoList({ ...namedColumns, Place: { make: 'position' } })),
    2,
    false,
  ],
  'a child with no key at all': [
    [item(), namedImages('Place int NOT NULL, Main bit NOT NULL')],
    mapping({}, photoList({ ...namedColumns, Place: { make: 'position' }, Main: { make: 'isFirst' } })),
    2,
    false,
  ],
  'a list, and the first in the row too': [
    [item(', Main varbinary(max) NULL'), namedImages('Id int IDENTITY PRIMARY KEY, Place int NOT NULL')],
    mapping({ Main: { photo: 'bytes' } }, photoList({ ...namedColumns, Place: { make: 'position' } })),
    2,
    false,
  ],
  'a list of URLs': [
    [
      item(),
      'CREATE TABLE shop.Link (Id int IDENTITY PRIMARY KEY, ItemId int NOT NULL, Url nvarchar(200) NOT NULL, Name nvarchar(50) NULL)',
    ],
    mapping({}, photoList({ Url: { photo: 'url' }, Name: { photo: 'fileName' } })),
    2,
    false,
  ],
  'a table of pictures': [...pictures(false), 2, false],
  'a table of shared pictures': [...pictures(true), 2, true],
};

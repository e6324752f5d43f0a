/** Tables with no unique index but their keys, as most real schemas have. */
export const shopTables = [
  'CREATE TABLE shop.Brand (BrandId int IDENTITY PRIMARY KEY, Name nvarchar(40) NOT NULL)',
  `CREATE TABLE shop.Category (CategoryId int IDENTITY PRIMARY KEY, Name nvarchar(40) NOT NULL,
     ParentId int NULL REFERENCES shop.Category (CategoryId))`,
  'CREATE TABLE shop.Tag (TagId int IDENTITY PRIMARY KEY, Label nvarchar(20) NOT NULL)',
  'CREATE TABLE shop.Store (StoreId int IDENTITY PRIMARY KEY, Name nvarchar(40) NOT NULL)',
  `CREATE TABLE shop.Item (
     ItemId int IDENTITY PRIMARY KEY, TenantId int NOT NULL, Sku nvarchar(20) NULL, Title nvarchar(80) NOT NULL,
     Price decimal(9,2) NOT NULL CONSTRAINT CK_Item_Price CHECK (Price < 5000), State tinyint NOT NULL,
     Slug nvarchar(80) NOT NULL, Note nvarchar(40) NOT NULL DEFAULT 'none', Views int NOT NULL DEFAULT 0,
     ChangedAt datetime2(3) NOT NULL,
     BrandId int NULL REFERENCES shop.Brand (BrandId), CategoryId int NULL REFERENCES shop.Category (CategoryId))`,
  `CREATE TABLE shop.ItemImage (ImageId int IDENTITY PRIMARY KEY, ItemId int NOT NULL REFERENCES shop.Item (ItemId),
     Content varbinary(max) NOT NULL, FileName nvarchar(100) NOT NULL, Position int NOT NULL)`,
  `CREATE TABLE shop.ItemTag (ItemId int NOT NULL REFERENCES shop.Item (ItemId),
     TagId int NOT NULL REFERENCES shop.Tag (TagId), PRIMARY KEY (ItemId, TagId))`,
  `CREATE TABLE shop.Stock (StockId int IDENTITY PRIMARY KEY, ItemId int NOT NULL REFERENCES shop.Item (ItemId),
     StoreId int NOT NULL REFERENCES shop.Store (StoreId), Quantity int NOT NULL)`,
  "INSERT INTO shop.Store (Name) VALUES ('North'), ('South')",
];

export const byName = (table, column, field, more = { create: true }) => ({
  lookup: { table: `shop.${table}`, match: [column], columns: { [column]: field }, ...more },
});

export const shopMapping = {
  table: 'shop.Item',
  match: ['Sku', 'Title'],
  where: { TenantId: 7 },
  columns: {
    Sku: 'productNumber',
    Title: 'name',
    Price: { field: 'listPrice', aliases: ['RRP'] },
    State: { field: 'status', values: { draft: 0, live: 1 }, default: 'draft' },
    Slug: { make: 'slug', from: 'name' },
    Note: 'note',
    Views: 'views',
    ChangedAt: { make: 'modified' },
    BrandId: byName('Brand', 'Name', 'brand', { create: true, keyField: 'brandId' }),
    CategoryId: byName('Category', 'Name', 'category', { create: true, tree: 'ParentId' }),
  },
  children: [
    {
      table: 'shop.ItemImage',
      via: 'ItemId',
      each: 'photos',
      columns: {
        Content: { photo: 'bytes' },
        FileName: { photo: 'fileName' },
        Position: { make: 'position' },
      },
    },
    {
      table: 'shop.ItemTag',
      via: 'ItemId',
      each: 'tags',
      replace: true,
      columns: { TagId: byName('Tag', 'Label', '.') },
    },
    {
      table: 'shop.Stock',
      via: 'ItemId',
      each: 'inventory',
      match: ['StoreId'],
      columns: { StoreId: byName('Store', 'Name', 'location', {}), Quantity: 'quantity' },
    },
  ],
};

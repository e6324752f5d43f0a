import { fileURLToPath } from 'node:url';
import { createShopTables } from '../support/shop-tables.js';
import { groupBy } from './grouping.js';

const key = 'Id int IDENTITY PRIMARY KEY';
const tables = [
  `shop.Category (${key}, ParentId int NULL, Name nvarchar(50) NOT NULL)`,
  `shop.Store (${key}, Name nvarchar(50) NOT NULL)`,
  `shop.Tag (${key}, Name nvarchar(50) NOT NULL)`,
  `shop.Photo (${key}, FileName nvarchar(50) NOT NULL, Content varbinary(max) NOT NULL)`,
  `shop.Item (${key}, Sku nvarchar(25) NOT NULL, Title nvarchar(50) NOT NULL, Price decimal(10,4) NOT NULL,
     Size nvarchar(5) NULL, CategoryId int NULL)`,
  `shop.Stock (${key}, ItemId int NOT NULL, StoreId int NOT NULL, Quantity int NOT NULL)`,
  `shop.ItemTag (${key}, ItemId int NOT NULL, TagId int NOT NULL, Position int NOT NULL)`,
  `shop.ItemPhoto (${key}, ItemId int NOT NULL, PhotoId int NOT NULL)`,
];

/** A user's own tables with no unique index and no foreign key, so that only the service keeps them right. */
export const unindexedTables = {
  title: 'a mapping with no unique index',

  async prepare(database) {
    await createShopTables(
      database,
      tables.map((table) => `CREATE TABLE ${table}`),
    );
    return { CATALOG_MAPPING: fileURLToPath(new URL('unindexed-mapping.json', import.meta.url)) };
  },

  /** There are so many categories and tags that clients meet over new ones throughout a run. */
  details(random) {
    const firstTag = random(1000);
    return {
      category: `Department ${random(5)} > Aisle ${random(10)} > Shelf ${random(20)}`,
      inventory: ['North', 'South'].map((location) => ({ location, quantity: random(100) })),
      tags: Array.from({ length: 1 + random(3) }, (_, index) => `Tag ${firstTag + index}`),
    };
  },

  lookupsOf({ category, inventory, tags }) {
    const levels = category.split(' > ');
    return [
      ...levels.map((_, index) => `category ${levels.slice(0, index + 1).join(' > ')}`),
      ...inventory.map(({ location }) => `location ${location}`),
      ...tags.map((tag) => `tag ${tag}`),
    ];
  },

  async read({ sql }) {
    const products = await sql(
      'SELECT Id AS id, Sku AS number, Title AS name, Price AS price, CategoryId AS category FROM shop.Item',
    );
    const stock = await sql(
      `SELECT s.Id AS id, s.ItemId AS product, t.Name AS location, s.Quantity AS quantity
       FROM shop.Stock AS s LEFT JOIN shop.Store AS t ON t.Id = s.StoreId ORDER BY t.Name`,
    );
    const tags = await sql(
      `SELECT l.Id AS id, l.ItemId AS product, t.Name AS name
       FROM shop.ItemTag AS l LEFT JOIN shop.Tag AS t ON t.Id = l.TagId ORDER BY l.Position`,
    );
    const named = await sql(
      "SELECT 'location' AS kind, Name AS name FROM shop.Store UNION ALL SELECT 'tag', Name FROM shop.Tag",
    );
    const paths = pathsOf(await sql('SELECT Id AS id, ParentId AS parent, Name AS name FROM shop.Category'));
    const photos = await sql('SELECT Id AS id, FileName AS name FROM shop.Photo');
    const photoLinks = await sql(
      'SELECT ItemId AS product, PhotoId AS photo FROM shop.ItemPhoto ORDER BY Id',
    );

    const stockOf = groupBy(stock, ({ product }) => product);
    const tagsOf = groupBy(tags, ({ product }) => product);
    return {
      products: products.map(({ category, ...product }) =>
        describe(product, paths.get(category), stockOf.get(product.id), tagsOf.get(product.id)),
      ),
      children: [...stock, ...tags],
      lookups: [
        ...[...paths.values()].map((path) => `category ${path}`),
        ...named.map(({ kind, name }) => `${kind} ${name}`),
      ],
      photos,
      photoLinks,
    };
  },
};

function describe(product, category, stock = [], tags = []) {
  return {
    ...product,
    childIds: { inventory: stock.map(({ id }) => id), tags: tags.map(({ id }) => id) },
    details: {
      category,
      inventory: stock.map(({ location, quantity }) => ({ location, quantity })),
      tags: tags.map(({ name }) => name),
    },
  };
}

function pathsOf(categories) {
  const byId = new Map(categories.map((category) => [category.id, category]));
  function pathOf(id) {
    const { parent, name } = byId.get(id) ?? { parent: null, name: '(missing)' };
    return parent === null ? name : `${pathOf(parent)} > ${name}`;
  }
  return new Map(categories.map(({ id }) => [id, pathOf(id)]));
}

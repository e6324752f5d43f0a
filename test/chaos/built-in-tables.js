import { groupBy } from './grouping.js';

/** AdventureWorks' tables, which the service creates itself. */
export const builtInTables = {
  title: 'the built-in mapping',

  /** Returns the settings that the server needs for these tables. */
  prepare: async () => ({}),

  /** The fields of a row beside its number, name and price. */
  details: (random) => ({
    category: `Category ${random(50)}`,
    inventory: [{ location: 'Main', quantity: random(100) }],
  }),

  /** The rows of other tables that a product needs. */
  lookupsOf: ({ category }) => [`category ${category}`, `subcategory ${category}`, 'location Main'],

  async read({ sql }) {
    const products = await sql(
      `SELECT p.ProductID AS id, p.ProductNumber AS number, p.Name AS name, p.ListPrice AS price,
         p.rowguid AS guid, s.Name AS category
       FROM Production.Product AS p
       LEFT JOIN Production.ProductSubcategory AS s ON s.ProductSubcategoryID = p.ProductSubcategoryID`,
    );
    const stock = await sql(
      `SELECT i.ProductID AS product, l.Name AS location, i.Quantity AS quantity
       FROM Production.ProductInventory AS i LEFT JOIN Production.Location AS l ON l.LocationID = i.LocationID`,
    );
    const lookups = await sql(
      `SELECT 'category' AS kind, Name AS name FROM Production.ProductCategory
       UNION ALL SELECT 'subcategory', Name FROM Production.ProductSubcategory
       UNION ALL SELECT 'location', Name FROM Production.Location`,
    );
    const photos = await sql(
      'SELECT ProductPhotoID AS id, LargePhotoFileName AS name FROM Production.ProductPhoto',
    );
    const photoLinks = await sql(
      'SELECT ProductID AS product, ProductPhotoID AS photo FROM Production.ProductProductPhoto',
    );

    const stockOf = groupBy(stock, ({ product }) => product);
    return {
      products: products.map(({ guid, category, ...product }) => ({
        ...product,
        rowguid: guid.toLowerCase(),
        details: {
          category,
          inventory: stockOf.get(product.id)?.map(({ location, quantity }) => ({ location, quantity })),
        },
      })),
      children: stock,
      lookups: lookups.map(({ kind, name }) => `${kind} ${name}`),
      photos,
      photoLinks,
    };
  },
};

/**
 * Holds what the service acknowledged and reported against the tables, read with plain SQL.
 * `imports` are `{ rows, status }`, each client's in the order in which they were accepted.
 */
export async function audit(imports, database) {
  const faults = { lost: [], doubled: [], orphaned: [], mismatched: [] };
  const { stored, photos, links } = await readTables(database);
  const claims = collectClaims(imports, faults);

  for (const [number, reports] of claims) {
    const products = stored.get(number) ?? [];
    if (products.length === 0) faults.lost.push(`${number} is not stored`);
    const inserts = reports.filter(({ result }) => result.outcome === 'inserted').length;
    if (products.length > 1 || inserts > 1) faults.doubled.push(`${number} was inserted more than once`);
    if (inserts === 0) faults.mismatched.push(`${number} is reported as inserted by no row`);
    if (products.length > 0 && !matches(products[0], reports, links, photos))
      faults.mismatched.push(`${number} is not as reported`);
  }
  for (const number of stored.keys()) {
    if (!claims.has(number)) faults.orphaned.push(`${number} is stored, and no result says so`);
  }

  const linked = new Set([...links.values()].flat());
  const names = new Set();
  for (const [id, name] of photos) {
    if (!linked.has(id)) faults.orphaned.push(`photo ${id} has no product`);
    if (names.has(name)) faults.doubled.push(`${name} is stored twice`);
    names.add(name);
  }
  return faults;
}

function collectClaims(imports, faults) {
  const claims = new Map();
  for (const { rows, status } of imports) {
    for (const [index, row] of rows.entries()) {
      const result = status?.results[index];
      if (row.size) {
        if (result?.outcome !== 'rejected')
          faults.mismatched.push(`${row.productNumber} is wrong, and was not rejected`);
      } else if (result?.errors?.[0].code === 'duplicate') {
        // No two inserts share a number, so the row has met itself.
        faults.doubled.push(`${row.productNumber} was run twice`);
      } else if (result?.productId === undefined) {
        faults.lost.push(`${row.productNumber} ended as ${result?.outcome}`);
      } else {
        claims.set(row.productNumber, [...(claims.get(row.productNumber) ?? []), { row, result }]);
      }
    }
  }
  return claims;
}

/** Every report has the stored identities, and the values are those of the row that was accepted last. */
function matches(product, reports, links, photos) {
  const photoIds = links.get(product.id) ?? [];
  const { row } = reports.at(-1);
  const hasIdentities = ({ result }) =>
    result.productId === product.id &&
    result.rowguid === product.guid.toLowerCase() &&
    String(result.photoIds) === String(photoIds);
  return (
    reports.every(hasIdentities) &&
    product.name === row.name &&
    Number(product.price) === Number(row.listPrice) &&
    product.subcategory === row.category &&
    product.quantity === row.inventory[0].quantity &&
    String(photoIds.map((id) => photos.get(id))) ===
      String((row.photos ?? []).map(({ fileName }) => fileName))
  );
}

async function readTables({ sql }) {
  const products =
    await sql(`SELECT p.ProductID AS id, p.ProductNumber AS number, p.Name AS name, p.ListPrice AS price,
      p.rowguid AS guid, s.Name AS subcategory, i.Quantity AS quantity
    FROM Production.Product AS p
    LEFT JOIN Production.ProductSubcategory AS s ON s.ProductSubcategoryID = p.ProductSubcategoryID
    LEFT JOIN Production.ProductInventory AS i ON i.ProductID = p.ProductID`);
  const photoRows = await sql(
    'SELECT ProductPhotoID AS id, LargePhotoFileName AS name FROM Production.ProductPhoto',
  );
  const linkRows = await sql(
    'SELECT ProductID AS product, ProductPhotoID AS photo FROM Production.ProductProductPhoto',
  );

  const [stored, links] = [new Map(), new Map()];
  for (const product of products)
    stored.set(product.number, [...(stored.get(product.number) ?? []), product]);
  for (const { product, photo } of linkRows) links.set(product, [...(links.get(product) ?? []), photo]);
  return { stored, links, photos: new Map(photoRows.map(({ id, name }) => [id, name])) };
}

const sellStartDate = new Date('2026-01-01');

/** Column names are in lower case, because Babelfish returns OUTPUT columns that way. */
export function productRecord(row, subcategoryIds) {
  return {
    name: row.name,
    productnumber: row.productNumber,
    listprice: row.listPrice,
    standardcost: row.standardCost,
    color: row.color,
    size: row.size,
    productsubcategoryid: subcategoryIds.get(row.subcategory),
    safetystocklevel: 100,
    reorderpoint: 100,
    daystomanufacture: 0,
    sellstartdate: sellStartDate,
  };
}

export function photoRecord({ thumbnailName, fileName, thumbnail, bytes }) {
  return {
    thumbnailphotofilename: thumbnailName,
    largephotofilename: fileName,
    thumbnailphoto: thumbnail,
    largephoto: bytes,
  };
}

/** What the libraries are told of each table. An identity, `id`, finds its row by `key`. */
export const tables = {
  product: {
    schema: 'Production',
    name: 'Product',
    id: 'productid',
    key: 'productnumber',
    columns: {
      name: 'text',
      productnumber: 'text',
      listprice: 'text',
      standardcost: 'text',
      color: 'text',
      size: 'text',
      productsubcategoryid: 'int',
      safetystocklevel: 'int',
      reorderpoint: 'int',
      daystomanufacture: 'int',
      sellstartdate: 'date',
    },
  },
  photo: {
    schema: 'Production',
    name: 'ProductPhoto',
    id: 'productphotoid',
    key: 'thumbnailphotofilename',
    columns: {
      thumbnailphotofilename: 'text',
      largephotofilename: 'text',
      thumbnailphoto: 'bytes',
      largephoto: 'bytes',
    },
  },
  link: {
    schema: 'Production',
    name: 'ProductProductPhoto',
    columns: { productid: 'int', productphotoid: 'int', primary: 'bit' },
  },
  brand: { schema: 'shop', name: 'Brand', id: 'id', key: 'name', columns: { name: 'text' } },
  category: { schema: 'shop', name: 'Category', id: 'id', key: 'name', columns: { name: 'text' } },
  item: {
    schema: 'shop',
    name: 'Item',
    id: 'id',
    key: 'sku',
    columns: { sku: 'text', title: 'text', price: 'text', brandid: 'int', categoryid: 'int' },
  },
  variant: { schema: 'shop', name: 'Variant', columns: { itemid: 'int', size: 'text', stock: 'int' } },
};

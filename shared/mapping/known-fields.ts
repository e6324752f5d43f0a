export interface Synonyms {
  /** Other headers that mean the field. */
  aliases?: string[];
  /** Headers that mean it only when the file has no better one. */
  hints?: string[];
}

/** The headers that a well-known field answers to, under any mapping. */
const synonyms: Record<string, Synonyms> = {
  name: {
    aliases: ['product name', 'title', 'product title', 'item name', 'article name'],
    hints: ['product', 'item'],
  },
  productNumber: {
    aliases: ['sku', 'variant sku', 'product sku', 'product no', 'product code', 'item number', 'item no'],
    hints: ['reference', 'item code', 'article number', 'part number', 'part no', 'code'],
  },
  listPrice: {
    aliases: ['price', 'regular price', 'variant price', 'unit price', 'retail price', 'selling price'],
    hints: ['product price', 'item price', 'sales price'],
  },
  standardCost: { aliases: ['cost', 'unit cost', 'cost price', 'cost per item', 'purchase price'] },
  color: { aliases: ['colour'] },
  weight: { aliases: ['product weight', 'item weight'] },
  safetyStockLevel: { aliases: ['safety stock'] },
  sellStartDate: { aliases: ['sell start'] },
  sellEndDate: { aliases: ['sell end'] },
  category: { aliases: ['categories', 'category name', 'product category'] },
  subcategory: { aliases: ['subcategory name', 'product subcategory'] },
  model: { aliases: ['model name', 'product model'] },
  location: { aliases: ['location name', 'warehouse'] },
  quantity: {
    aliases: ['qty', 'stock', 'stock quantity', 'units in stock', 'on hand', 'variant inventory qty'],
  },
  photos: {
    aliases: ['photo', 'images', 'image', 'picture', 'pictures', 'image src', 'image url', 'image file'],
    hints: ['photo file name'],
  },
};

export function synonymsOf(field: string): Synonyms {
  return synonyms[field] ?? {};
}

export const priceFields = ['listPrice', 'standardCost'];

/** The field that takes the unit which a header or a cell gives with a value, where the mapping has it. */
export const unitFields: Record<string, string> = { size: 'sizeUnit', weight: 'weightUnit' };

/** What every product has, or a request means otherwise. No column of the product can have such a field. */
export const reservedFields = ['productId', 'photos', 'ref', 'version', 'mode', 'dryRun'];

export const maxPhotosPerProduct = 20;
export const maxItemsPerList = 500;

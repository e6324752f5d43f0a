import type { ZipEntry } from '../zip.js';
import { relationshipId } from './parts.js';
import type { Parts } from './parts.js';
import { readXml } from './xml.js';

/** The pictures that are placed in cells. One whose image is not in the workbook maps to undefined. */
export interface CellPictures {
  /** Excel's, by the `vm` attribute of their cells. */
  byMetadata: Map<number, ZipEntry | undefined>;
  /** WPS Office's, by the ID in a cell's `DISPIMG` formula. */
  byId: Map<string, ZipEntry | undefined>;
}

export async function readCellPictures(parts: Parts): Promise<CellPictures> {
  const byRichValue = await readRichPictures(parts);
  const byMetadata: CellPictures['byMetadata'] = new Map();
  for (const [metadata, richValue] of await readValueMetadata(parts)) {
    if (byRichValue.has(richValue)) byMetadata.set(metadata, byRichValue.get(richValue));
  }
  return { byMetadata, byId: await readWpsPictures(parts) };
}

/** Which rich value each `vm` stands for. A record names a block of metadata, and the block names the value. */
async function readValueMetadata(parts: Parts): Promise<Map<number, number>> {
  const types: (string | undefined)[] = [];
  const blocks: number[] = [];
  const richValues = new Map<number, number>();
  let inValues = false;
  let position = 0;
  await readXml(parts.at('xl/metadata.xml'), {
    open(tag, { name, i, t, v }) {
      if (tag === 'metadataType') types.push(name);
      else if (tag === 'rvb') blocks.push(Number(i));
      else if (tag === 'valueMetadata') inValues = true;
      else if (tag === 'bk' && inValues) position++;
      else if (tag === 'rc' && inValues && types[Number(t) - 1] === 'XLRICHVALUE')
        richValues.set(position, blocks[Number(v)] ?? Number(v));
    },
  });
  return richValues;
}

/** The rich values that are pictures, by their position. Others are such things as a stock's quote. */
async function readRichPictures(parts: Parts): Promise<Map<number, ZipEntry | undefined>> {
  const structures: { isPicture: boolean; keys: (string | undefined)[] }[] = [];
  await readXml(parts.at('xl/richData/rdrichvaluestructure.xml'), {
    open(tag, { t = '', n }) {
      if (tag === 's') structures.push({ isPicture: /^_(local|web)image$/i.test(t), keys: [] });
      if (tag === 'k') structures.at(-1)?.keys.push(n);
    },
  });

  const imageList = parts.at('xl/richData/richValueRel.xml');
  const related = await parts.relatedTo(imageList);
  const images: (ZipEntry | undefined)[] = [];
  await readXml(imageList, {
    open(tag, attributes) {
      if (tag === 'rel') images.push(related.get(relationshipId(attributes) ?? ''));
    },
  });

  const pictures = new Map<number, ZipEntry | undefined>();
  let position = -1;
  let keys: (string | undefined)[] = [];
  await readXml(parts.at('xl/richData/rdrichvalue.xml'), {
    open(tag, { s }) {
      if (tag !== 'rv') return;
      const structure = structures[Number(s)];
      position++;
      keys = [...(structure?.keys ?? [])];
      if (structure?.isPicture) pictures.set(position, undefined);
    },
    close(tag, text) {
      if (tag === 'v' && keys.shift() === '_rvRel:LocalImageIdentifier')
        pictures.set(position, images[Number(text)]);
    },
  });
  return pictures;
}

async function readWpsPictures(parts: Parts): Promise<CellPictures['byId']> {
  const list = parts.at('xl/cellimages.xml');
  const related = await parts.relatedTo(list);
  const pictures: CellPictures['byId'] = new Map();
  let id = '';
  await readXml(list, {
    open(tag, attributes) {
      if (tag === 'cNvPr') id = attributes.name ?? '';
      if (tag === 'blip') pictures.set(id, related.get(relationshipId(attributes, 'embed') ?? ''));
    },
  });
  return pictures;
}

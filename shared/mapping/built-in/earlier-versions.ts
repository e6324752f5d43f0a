import { fold, isAscii } from '../../values/fold.js';
import { versionDigest } from '../../values/version.js';
import type { LiveColumn } from '../live-table.js';
import type { ProductAsRead } from '../model.js';
import { builtInTables } from './tables.js';

const names = ['ProductNumber', 'Name'];
const lookupKeys = ['ProductSubcategoryID', 'ProductModelID'];
const notInFront = ['ProductID', ...lookupKeys, 'rowguid', 'ModifiedDate'];
const declared = builtInTables[0]?.columns ?? [];
const front = declared.filter(({ name }) => !notInFront.includes(name));
const back = declared.filter(({ name }) => [...lookupKeys, 'ModifiedDate'].includes(name));

/** The row as a JSON array. Plain SQL may have left the folded names out. */
function sqliteStates({ textOf }: ProductAsRead): string[] {
  const cell = ({ name, type }: LiveColumn): unknown => {
    const text = textOf(name);
    return text !== null && /int$|^bit$/.test(type) ? Number(text) : text;
  };
  const [foldedNumber, foldedName] = names
    .map(textOf)
    .map((text) => (text && !isAscii(text) ? fold(text) : null));
  const foldedForms = [
    [foldedNumber, foldedName],
    [null, foldedName],
    [foldedNumber, null],
    [null, null],
  ];
  return foldedForms.map((folded) => JSON.stringify([...front.map(cell), ...folded, ...back.map(cell)]));
}

/** The row's columns between bars, with dates in style 126. SQL Server leaves out a fraction of zero. */
function sqlServerStates({ textOf }: ProductAsRead): string[] {
  return ['', '.000'].map((zero) => {
    const cells = [...front, ...back].map(({ name, type }) => {
      const text = textOf(name) ?? '';
      if (type !== 'datetime' || text === '') return text;
      const [seconds = '', decimals = '0'] = text.replace(' ', 'T').split('.');
      const fraction = Number(`0.${decimals}`).toFixed(3).slice(1);
      return seconds + (fraction === '.000' ? zero : fraction);
    });
    return cells.join('|');
  });
}

/** Releases 0.1.0 and 0.2.0 made a version from the engine's own text of the row. Theirs live on in users' files. */
export function earlierVersions(product: ProductAsRead): string[] {
  const { inventory, ...values } = product.values;
  const { photos } = product;
  const links = photos.map(({ photoId, primary }) => [photoId, primary]);
  return [...new Set([...sqliteStates(product), ...sqlServerStates(product)])].flatMap((state) => [
    versionDigest([state, values, photos, inventory]),
    versionDigest([state, links, inventory]),
  ]);
}

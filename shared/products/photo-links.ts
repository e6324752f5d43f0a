import { photoHashLength } from '../mapping/row.js';

const ownName = new RegExp(`(?<=^|/)[\\da-f]{${photoHashLength}}\\.[a-z]{3,4}$`);

/** The blob in the lasting container that a stored URL names, if we made that URL. */
export function blobOfLink(link: string): string | undefined {
  return ownName.exec(link)?.[0];
}

export function isOwnLink(link: string): boolean {
  return blobOfLink(link) !== undefined;
}

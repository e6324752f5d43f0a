import { createHash } from 'node:crypto';
import type { StoredProduct } from '../database/catalog.js';

/** The `v` keeps it text in a spreadsheet. */
function digest(content: unknown[]): string {
  return `v${createHash('sha256').update(JSON.stringify(content)).digest('hex').slice(0, 20)}`;
}

/** Made from all that is read of the product, names in other tables too, so that it also changes when plain SQL does. */
export function versionOf({ state, values, photos, inventory }: StoredProduct): string {
  return digest([state, values, photos, inventory]);
}

/** The versions that say "as it is now": today's, and the form of release 0.1.0, which lives on in users' files. */
export function currentVersions(product: StoredProduct): string[] {
  const { state, photos, inventory } = product;
  const links = photos.map(({ photoId, primary }) => [photoId, primary]);
  return [versionOf(product), digest([state, links, inventory])];
}

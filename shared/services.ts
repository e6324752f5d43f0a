import type { Catalog } from './database/catalog.js';
import { openCatalog } from './database/open-catalog.js';
import { Budget } from './files/budget.js';
import { PhotoFetcher } from './files/images/fetch/photo-fetcher.js';
import { Mappings } from './imports/mappings.js';
import type { Settings } from './settings.js';
import { openStorage } from './storage/storage.js';
import type { Storage } from './storage/storage.js';

/** What the service runs on. Opening it touches no network. */
export interface Services {
  settings: Settings;
  storage: Storage;
  catalog: Catalog;
  mappings: Mappings;
  uploadBudget: Budget;
  photoFetcher: PhotoFetcher;
}

export async function openServices(settings: Settings): Promise<Services> {
  const [storage, catalog] = [await openStorage(settings), await openCatalog(settings.database)];
  const mappings = new Mappings(settings, storage.blobs, catalog);
  const photoFetcher = new PhotoFetcher(settings.photoHosts);
  return {
    settings,
    storage,
    catalog,
    mappings,
    photoFetcher,
    uploadBudget: new Budget(settings.uploadRoom),
  };
}

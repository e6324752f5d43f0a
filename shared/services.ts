import type { Catalog } from './database/catalog.js';
import { openCatalog } from './database/open-catalog.js';
import { Budget } from './files/budget.js';
import type { Settings } from './settings.js';
import { openStorage } from './storage/storage.js';
import type { Storage } from './storage/storage.js';

/** What the service runs on. Opening it touches no network. */
export interface Services {
  settings: Settings;
  storage: Storage;
  catalog: Catalog;
  uploadBudget: Budget;
}

export async function openServices(settings: Settings): Promise<Services> {
  return {
    settings,
    storage: await openStorage(settings),
    catalog: await openCatalog(settings.database),
    uploadBudget: new Budget(settings.uploadRoom),
  };
}

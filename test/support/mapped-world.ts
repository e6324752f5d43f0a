import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, vi } from 'vitest';
import { openCatalog } from '../../shared/database/open-catalog.js';
import { readDatabaseSettings } from '../../shared/settings.js';
import { createShopTables } from './shop-tables.js';
import { newFolder } from './folders.js';
import { World, servicesFor } from './world.js';

/** A world on a user's own tables. Each test makes them with `start`. */
class MappedWorld extends World {
  /** `tables` are T-SQL statements in the schema `shop`. */
  async start(tables, mapping, settings = {}) {
    await this.database.dropAll();
    await createShopTables(this.database, tables);
    await this.useMapping(mapping, settings);
  }

  /** As a new start of the service would, with new storage and the same tables. */
  async useMapping(mapping, settings = {}) {
    const path = join(newFolder(), 'mapping.json');
    writeFileSync(path, JSON.stringify({ format: 1, ...mapping }));
    this.environment.CATALOG_MAPPING = path;
    await this.catalog.migrate();
    await this.openServices(settings);
  }

  /** As a new process would be, with the same storage. */
  async restart(mapping = this.services.settings.mapping) {
    this.services = await servicesFor({ ...this.services.settings, mapping }, this.catalog);
  }

  rows = async (text) => [...(await this.sql(text))];
}

export function useMappedWorld(engine) {
  const world = new MappedWorld();
  beforeAll(async () => {
    await world.connect(engine);
    world.catalog = await openCatalog({ ...readDatabaseSettings(world.environment), tenancy: 'mapped' });
  });
  afterEach(() => vi.restoreAllMocks());
  afterAll(async () => {
    await world.database.dropAll();
    await world.close();
  });
  return world;
}

import { createHash } from 'node:crypto';
import { mustWait } from '../database/catalog-error.js';
import type { SchemaAccess } from '../database/schema.js';
import { builtInModel } from '../mapping/built-in/model.js';
import type { MappingFile } from '../mapping/file-schema.js';
import { MappingError } from '../mapping/mapping-error.js';
import type { Model } from '../mapping/model.js';
import { resolveMapping } from '../mapping/resolve/resolve.js';
import { once } from '../once.js';
import { Problem } from '../problem.js';
import { databaseIdentity } from '../settings.js';
import type { Settings } from '../settings.js';
import type { Blobs } from '../storage/blobs.js';
import { isStorageOutage } from '../storage/storage-error.js';
import { readLatestHash, readSnapshot, saveSnapshot } from './stored/mapping-snapshot.js';

/** The timer that refreshes the mapping may run on another instance, whose result shows here after this long. */
const trustedForMs = 30_000;

/** No upload can be read yet. It passes when the database answers, or the mapping is mended. */
export class NoMapping extends Problem {
  constructor(cause: string) {
    super(503, 'mapping_unavailable', cause);
  }
}

/** The mapping that uploads are read by, and those that earlier imports were accepted under. */
export class Mappings {
  #file: MappingFile | undefined;
  #source: string;
  #byHash = new Map<string, () => Promise<Model>>();
  #latest?: { model: Model; at: number };
  #loading?: Promise<Model>;

  constructor(
    { mapping, database }: Settings,
    private readonly blobs: Blobs,
    private readonly schema: SchemaAccess,
  ) {
    this.#file = mapping;
    this.#source = createHash('sha256')
      .update(JSON.stringify([mapping, databaseIdentity(database)]))
      .digest('hex')
      .slice(0, 32);
  }

  /** It needs the database only if this mapping has never been resolved against it. */
  async current(): Promise<Model> {
    if (!this.#file) return builtInModel;
    if (this.#latest && Date.now() - this.#latest.at < trustedForMs) return this.#latest.model;
    return (this.#loading ??= this.#load().finally(() => (this.#loading = undefined)));
  }

  /** Undefined where there is none to be had, which must not hold up an import that has its own. */
  latestHash(): Promise<string | undefined> {
    return this.current().then(
      ({ hash }) => hash,
      () => undefined,
    );
  }

  /** The one that an import was accepted under. */
  of({ mapping: hash }: { mapping?: string }): Promise<Model> {
    if (hash === undefined) return Promise.resolve(builtInModel);
    const load = this.#byHash.get(hash) ?? once(() => readSnapshot(this.blobs, hash));
    this.#byHash.set(hash, load);
    return load();
  }

  /** Resolves the mapping against the live schema. If that fails, the last result stays in use. */
  async refresh(): Promise<Model> {
    if (!this.#file) return builtInModel;
    const model = resolveMapping({ file: this.#file, live: await this.schema.readTables() });
    if ((await readLatestHash(this.blobs, this.#source)) !== model.hash)
      await saveSnapshot(this.blobs, this.#source, model);
    return this.#keep(await this.of({ mapping: model.hash }));
  }

  /** Whether the file has fitted this database before. If it no longer does, it is the schema that has changed. */
  async hasFittedBefore(): Promise<boolean> {
    return !this.#file || (await readLatestHash(this.blobs, this.#source)) !== undefined;
  }

  async #load(): Promise<Model> {
    try {
      const hash = await readLatestHash(this.blobs, this.#source);
      return hash === undefined ? await this.refresh() : this.#keep(await this.of({ mapping: hash }));
    } catch (error) {
      if (this.#latest && isStorageOutage(error)) return this.#latest.model;
      if (error instanceof MappingError)
        throw new NoMapping('The mapping does not fit the database. "catalog-ingest doctor" says why.');
      if (!mustWait(error)) throw error;
      throw new NoMapping(
        'The database has not answered yet, so the tables of the mapping are not known. Try again later.',
      );
    }
  }

  #keep(model: Model): Model {
    this.#latest = { model, at: Date.now() };
    return model;
  }
}

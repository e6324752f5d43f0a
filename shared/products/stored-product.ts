import type { RowReader } from '../database/reading.js';
import { isSet } from '../mapping/field.js';
import type { Values } from '../mapping/field.js';
import type { Model } from '../mapping/model.js';
import type { Id, Value } from '../values/value-type.js';
import { versionDigest } from '../values/version.js';
import { photosOf } from './stored-photos.js';
import type { StoredPhoto } from './stored-photos.js';
import { RowTreeReader, runSteps } from './stored-rows.js';
import type { RowParts, Step, StoredRow } from './stored-rows.js';
import { valuesOf } from './stored-values.js';

/** A product as its tables held it at one moment. */
export class StoredProduct {
  readonly id: Id;
  #values?: Values;

  constructor(
    readonly model: Model,
    readonly row: StoredRow,
  ) {
    this.id = shownId(model, row.key);
  }

  get values(): Values {
    return (this.#values ??= valuesOf(this.model, this.row));
  }

  get photos(): StoredPhoto[] {
    return photosOf(this.model.photos, this.row);
  }

  /** The column that the mapping shows under this name. */
  shown(name: string): Value | undefined {
    const binding = this.row.mapped.bindings.find(({ show }) => show === name);
    return binding && this.row.valueAt(binding.column);
  }

  /** Made from all that is read of the product, names in other tables too, so that it also changes when plain SQL does. */
  get version(): string {
    const { cells, mapped } = this.row;
    const photos = this.photos.map(({ photoId, fileName, primary, link }) => [
      photoId,
      fileName,
      primary,
      link,
    ]);
    const mappedCount = mapped.columns.length - (mapped.unmapped?.length ?? 0);
    return versionDigest([cells.slice(0, mappedCount), this.values, photos]);
  }

  /** What earlier releases would have called the product as it is now. */
  get earlierVersions(): string[] {
    const { row, values } = this;
    const photos = this.photos.map(({ photoId, fileName, primary }) => ({ photoId, fileName, primary }));
    const textOf = (name: string): string | null =>
      row.cells[row.mapped.columns.findIndex((column) => column.name === name)] ?? null;
    return this.model.earlierVersions?.({ values, photos, textOf }) ?? [];
  }
}

/** A key as callers see it. */
export function shownId({ productKey }: Model, key: Id): Id {
  return productKey.valueType.fromStored(String(key)) as Id;
}

export function productSteps(
  model: Model,
  keys: Id[],
  into: StoredRow[],
  withDigests = false,
  parts?: RowParts,
): Step[] {
  const deliver = (rows: (StoredRow | undefined)[]): void => void into.push(...rows.filter(isSet));
  return new RowTreeReader(withDigests).byKey(model.product, keys, deliver, { parts });
}

/** In the order of the keys. One that is not there is left out. */
export async function readProducts(reader: RowReader, model: Model, keys: Id[]): Promise<StoredProduct[]> {
  const rows: StoredRow[] = [];
  await runSteps(reader, productSteps(model, keys, rows));
  return rows.map((row) => new StoredProduct(model, row));
}

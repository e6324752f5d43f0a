import { createHash } from 'node:crypto';
import type { PhotoPart } from '../file-schema.js';
import { ledgerFor } from '../ledger.js';
import { isLookup, lookupsOf, tablesFrom } from '../model.js';
import type { MappedTable, Model, PhotoRules, Snapshot } from '../model.js';
import { resolveChild } from './child.js';
import { emptyScope, labelFields } from './fields.js';
import type { Place } from './fields.js';
import { singleKey } from './keys.js';
import { resolveLookup } from './lookup.js';
import { resolveTable } from './mapped-table.js';
import type { Resolver } from './mapped-table.js';
import { requirementsOf } from './requirements.js';
import { NamedTables } from './tables.js';

const maxFileNameLength = 255;

/** Holds a mapping file against the tables. Every name in the result is the database's own, never the file's. */
export function resolveMapping({ file, live }: Snapshot): Model {
  const tables = new NamedTables(live);
  const resolver: Resolver = {
    tables,
    lookup: (...args) => resolveLookup(...args, resolver),
    child: (...args) => resolveChild(...args, resolver),
  };
  const scope = emptyScope();
  const place: Place = {
    path: [],
    scope,
    outerScopes: [],
    distance: 0,
    isAlwaysThere: true,
    isInPhotoList: false,
    laterChecks: [],
  };

  const named = tables.get(file.table, ['table']);
  const product = resolveTable(file, { named, isInserted: true }, place, resolver);
  const productKey = singleKey(named, product.key, ['table']);
  for (const check of place.laterChecks) check();
  labelFields(scope);

  const sequences = tablesFrom(product).flatMap(({ bindings }) =>
    bindings.flatMap(({ sequence }) => sequence ?? []),
  );
  const snapshot = { file, live: { engine: live.engine, tables: [...tables.used.keys()], sequences } };
  return {
    ...scope,
    requirements: requirementsOf(product),
    product,
    productKey,
    photos: photoRulesOf(product),
    ledger: ledgerFor(product),
    snapshot,
    hash: createHash('sha256').update(JSON.stringify(snapshot)).digest('hex').slice(0, 32),
  };
}

function photoRulesOf(product: MappedTable): PhotoRules | undefined {
  const bindings = tablesFrom(product).flatMap((mapped) => mapped.bindings);
  const parts = new Set<PhotoPart>(bindings.flatMap(({ photo }) => photo ?? []));
  if (parts.size === 0) return undefined;

  const list = product.children.find(({ isPhotoList }) => isPhotoList);
  const ownTable = lookupsOf(list ?? product).find(({ holdsPhoto }) => holdsPhoto);
  const names = bindings.filter(({ photo }) => photo === 'fileName');
  return {
    list,
    keyedBy: ownTable ?? (list?.key.length === 1 && list.madeKey ? list : undefined),
    parts,
    isShared: sharesAllPhotos(product),
    maxNameLength: Math.min(
      maxFileNameLength,
      ...names.map(({ column }) => column.valueType.maxLength ?? Infinity),
    ),
  };
}

function sharesAllPhotos(mapped: MappedTable): boolean {
  if (isLookup(mapped) && mapped.share) return true;
  return (
    !mapped.bindings.some(({ photo }) => photo) &&
    [...lookupsOf(mapped), ...mapped.children].every(sharesAllPhotos)
  );
}

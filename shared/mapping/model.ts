import type { Value, ValueType } from '../values/value-type.js';
import type { Field, FieldScope, ListField } from './field.js';
import type { Make, MappingFile, PhotoPart } from './file-schema.js';
import type { Ledger } from './ledger.js';
import type { LiveColumn, LiveTables, TableName } from './live-table.js';

export interface Column extends LiveColumn {
  valueType: ValueType;
}

export interface Table extends TableName {
  /** Those of a type that we know. */
  columns: Column[];
}

/** A column with the value that it must have. */
export interface Fixed {
  column: Column;
  value: Value;
}

/** What one column gets. */
export interface Binding {
  column: Column;
  /** Its place in its table's `columns`. */
  index: number;
  field?: Field;
  /** What a new row gets with no field, or when that is left out. It is as the field would give it. */
  fallback?: Value;
  isRequired: boolean;
  make?: Make;
  /** The field that a slug is made from. */
  slugOf?: string;
  sequence?: TableName;
  usesServerClock: boolean;
  show?: string;
  photo?: PhotoPart;
  lookup?: Lookup;
}

/** One way to find a stored row. */
export interface Match {
  bindings: Binding[];
  /** Those of its lookups too. */
  fields: Field[];
  /** An index keeps a second row out. Otherwise a lock must. */
  isUnique: boolean;
}

/** A table with its part of the mapping. */
export interface MappedTable {
  table: Table;
  where: Fixed[];
  /** What tells its rows apart within `where`. Only a child can have several columns here, or none. */
  key: Column[];
  /** The column of the key that the service or the database fills by itself. */
  madeKey?: Column;
  bindings: Binding[];
  /** Every column that is read or written, but for `where`. The bindings' come first. */
  columns: Column[];
  /** Only in a whole model: the last of `columns`, which the mapping does not name. */
  unmapped?: Column[];
  /** Columns that no two rows share. */
  uniqueColumns: Column[];
  match: Match[];
  children: Child[];
  /** It, a lookup of it or a one-row child holds a part of a photo. */
  holdsPhoto: boolean;
}

export interface Lookup extends MappedTable {
  create: boolean;
  share: boolean;
  /** The column that holds its key is declared to. */
  hasForeignKey: boolean;
  tree?: { parent: Column; root: Value };
  keyField?: Field;
  /** All that describe its row, those of nested lookups too. */
  fields: Field[];
  /** The field after which it is called in messages. */
  label: string;
  notFoundCode: string;
}

export interface Child extends MappedTable {
  via: Column;
  /** Missing for photos, and where there is one row. */
  list?: ListField;
  isPhotoList: boolean;
  /** An index keeps two of a parent's rows from having one position. */
  hasUniquePositions: boolean;
}

/** Where a product's photos go. */
export interface PhotoRules {
  /** Missing when only the first photo has a place. */
  list?: Child;
  /** The table whose keys are the photos' IDs. Without one, an ID is made of the product's. */
  keyedBy?: MappedTable;
  parts: ReadonlySet<PhotoPart>;
  /** Every table that holds them stores an image once. */
  isShared: boolean;
  maxNameLength: number;
}

/** A mapping file with the tables that it was resolved against. It is part of a stored format. */
export interface Snapshot {
  file: MappingFile;
  live: LiveTables;
}

/** A resolved mapping: all that the service knows about products. */
export interface Model extends FieldScope {
  product: MappedTable;
  productKey: Column;
  photos?: PhotoRules;
  ledger: Ledger;
  snapshot: Snapshot;
  /** Names the snapshot in storage. Missing where the release itself declares the tables. */
  hash?: string;
  /** The versions that earlier releases gave out for a product. */
  earlierVersions?: (product: ProductAsRead) => string[];
}

export interface ProductAsRead {
  values: Record<string, unknown>;
  photos: { photoId: unknown; fileName: string | null; primary: boolean }[];
  /** A column of its own row, as the database gave it. */
  textOf: (column: string) => string | null;
}

/** An upsert asks for each row. */
const fieldsByLookup = new WeakMap<Lookup, readonly Field[]>();

/** Every field that has a say in the column, through its lookups too. */
export function fieldsOf({ field, lookup }: Binding): readonly Field[] {
  if (!lookup) return field ? [field] : [];
  let fields = fieldsByLookup.get(lookup);
  if (!fields) {
    const byKey = lookup.keyField ? [lookup.keyField] : [];
    fields = [...new Set([...lookup.fields, ...lookup.bindings.flatMap(fieldsOf), ...byKey])];
    fieldsByLookup.set(lookup, fields);
  }
  return fields;
}

export function lookupsOf({ bindings }: MappedTable): Lookup[] {
  return bindings.flatMap(({ lookup }) => lookup ?? []);
}

/** The table itself, and all that it leads to. */
export function tablesFrom(mapped: MappedTable): MappedTable[] {
  return [mapped, ...[...lookupsOf(mapped), ...mapped.children].flatMap(tablesFrom)];
}

export function isLookup(mapped: MappedTable): mapped is Lookup {
  return 'create' in mapped;
}

export function isChild(mapped: MappedTable): mapped is Child {
  return 'via' in mapped;
}

export function hasOneRow({ list, isPhotoList }: Child): boolean {
  return !list && !isPhotoList;
}

export function isInsertedInto(mapped: MappedTable): boolean {
  return !isLookup(mapped) || mapped.create;
}

/** A photo's table whose rows are not shared, so that each belongs to the row that refers to it. */
export function isOwnPhoto(mapped: MappedTable): boolean {
  return isLookup(mapped) && mapped.holdsPhoto && !mapped.share;
}

/** The table itself, and those whose rows go when its row goes. */
export function ownedTables(mapped: MappedTable): MappedTable[] {
  return [mapped, ...[...lookupsOf(mapped).filter(isOwnPhoto), ...mapped.children].flatMap(ownedTables)];
}

/** The columns whose bytes are not read with their row, but only their size. */
export function sizedColumns({ bindings, unmapped = [] }: MappedTable): Column[] {
  return [
    ...bindings.flatMap(({ photo, column }) => (photo === 'bytes' || photo === 'thumbnail' ? column : [])),
    ...unmapped.filter(({ valueType }) => valueType.kind === 'binary'),
  ];
}

/** The columns that say when their row was last changed. */
export function clockColumns({ bindings }: MappedTable): Column[] {
  return bindings.filter(({ make }) => make === 'modified').map(({ column }) => column);
}

/** One column tells its rows apart, and that is not its parent's key. */
export function hasOwnKey(mapped: MappedTable): boolean {
  return mapped.key.length === 1 && !(isChild(mapped) && mapped.key[0] === mapped.via);
}

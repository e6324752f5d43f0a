// Marks say what has become of a product or a row, for imports that were accepted or written before that.
import { createHash } from 'node:crypto';
import type { Cell, Change } from '../../database/changes.js';
import type { Condition, Search } from '../../database/reading.js';
import { scopeOf, serviceColumn, serviceTable } from '../../mapping/ledger.js';
import { keySpaceOf } from '../../mapping/links.js';
import { tablesFrom } from '../../mapping/model.js';
import type { MappedTable, Model } from '../../mapping/model.js';
import type { Step } from '../../products/stored-rows.js';

const owner = serviceColumn('Owner', 'varchar(16)', true);
const subject = serviceColumn('Subject', 'varchar(64)', true);
const markedAt = serviceColumn('MarkedAt', 'bigint');
const backAt = serviceColumn('BackAt', 'bigint');
const rowKey = serviceColumn('RowKey', 'nvarchar(450)', true);
const uploadId = serviceColumn('UploadId', 'varchar(32)', true);
const columns = [owner, subject, markedAt, backAt, rowKey, uploadId];
const table = serviceTable('Mark', columns);

/** A mark is never changed. An undo adds another with the same subject and time, which has `backAt`. */
export interface Mark<Key = Cell> {
  owner: string;
  subject: string;
  at: number;
  backAt?: number;
  /** The key under which the row is back. */
  key?: Key;
}

export interface StoredMark extends Mark<string> {
  uploadId: string;
}

function digest(parts: unknown[], length: number): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, length);
}

/** One kind of mark about one table. */
export function ownerOf(kind: 'deleted' | 'inserted' | 'row', scope: string[]): string {
  return digest([kind, ...scope.map((part) => part.toLowerCase())], 16);
}

export function subjectOf(...parts: string[]): string {
  return digest(parts, 32);
}

/** Gives the mark's name for the row with a key, in the same way wherever a mapping names its table. */
export function rowMarker(
  model: Model,
): (mapped: MappedTable, key: string) => Pick<Mark, 'owner' | 'subject'> {
  const owners = new Map(
    tablesFrom(model.product).map((mapped) => [mapped, ownerOf('row', scopeOf(keySpaceOf(model, mapped)))]),
  );
  return (mapped, key) => {
    const { valueType } = mapped.key[0] ?? model.productKey;
    return { owner: owners.get(mapped) ?? '', subject: subjectOf(valueType.fold(valueType.fromStored(key))) };
  };
}

/** With no subjects, all of the owner's. */
export function marksAfter(ownerId: string, time: number, subjects?: string[]): Search {
  const where: Condition[] = [
    { column: owner, value: ownerId },
    { column: markedAt, value: time, isAbove: true },
  ];
  return { table, where, by: subjects ? [subject] : [], wanted: subjects?.map((each) => [each]) ?? [[]] };
}

export function readMarks(
  search: Search,
  take: (marks: StoredMark[]) => Step[] | void,
  limit?: number,
): Step {
  return {
    find: { ...search, select: columns.map((column) => ({ column })), limit },
    take: ({ rows }) =>
      take(
        rows.map(({ cells: [ownerId, subjectId, at, back, key, upload] }) => ({
          owner: ownerId ?? '',
          subject: subjectId ?? '',
          at: Number(at),
          backAt: back ? Number(back) : undefined,
          key: key ?? undefined,
          uploadId: upload ?? '',
        })),
      ),
  };
}

export function addMarks(upload: string, marks: Mark[]): Change[] {
  if (marks.length === 0) return [];
  const rows = marks.map((mark) => [
    mark.owner,
    mark.subject,
    mark.at,
    mark.backAt ?? null,
    mark.key ?? null,
    upload,
  ]);
  return [{ kind: 'insert', table, columns, rows, tickets: [...rows.keys()], draws: [], isOrderFree: true }];
}

/**
 * A transaction that removes products or lookup rows has this lock alone, and all others share it. So what one of
 * them has checked about the other's rows still holds when it commits.
 */
export function removalLock(mode: 'shared' | 'alone'): Change {
  return { kind: 'lock', table, isShared: mode === 'shared' };
}

import { titleOf } from '../../mapping/live-table.js';
import type { Change, Check, Lock } from '../changes.js';
import type { NewReceipt } from '../history.js';
import { deleteRows, keepValues, updateRows } from './change-rows.js';
import { tableName } from './columns.js';
import { missedLookupError, staleError } from './errors.js';
import { isWanted, wantedRows } from './find.js';
import { givesIdentities, identityInsert, insertRows, numbersByTicket } from './insert.js';
import { parameterRows, sentUploadId } from './parameter-rows.js';
import { combine, expectRows, inTransaction, parameter, tsql } from './statements.js';
import type { Statement } from './statements.js';

/** Shorter than a request's own time limit, after which the whole pool would be closed. */
const lockWaitMs = 10_000;

/** The tickets of a transaction's second receipt count from here, those of its third from twice this, and so on. */
export const ticketsPerReceipt = 50_000_000;

/** One batch, one transaction. With no receipt it rolls back. */
export function writeBatch(changes: Change[], receipts: NewReceipt[]): Statement {
  const hasKeys = changes.some((change) => change.kind === 'insert' && change.key);
  const body = combine([
    ...changes.map((change, index) => statementFor(`s${index}`, change)),
    receipts.length > 0 && insertReceipts(receipts, hasKeys),
    insertJournals(receipts),
  ]);
  // Babelfish leaves the setting on after an error, and the pool never resets a connection.
  const cleanUp = combine(
    changes.map(
      (change) => change.kind === 'insert' && givesIdentities(change) && identityInsert(change, 'OFF'),
    ),
  );
  return combine([
    hasKeys && { text: `DECLARE @Keys ${numbersByTicket};` },
    { ...body, text: inTransaction(body.text, receipts.length > 0 ? 'COMMIT' : 'ROLLBACK', cleanUp.text) },
  ]);
}

function statementFor(name: string, change: Change): Statement {
  switch (change.kind) {
    case 'insert':
      return insertRows(name, change);
    case 'update':
      return updateRows(name, change);
    case 'delete':
      return deleteRows(name, change);
    case 'keep':
      return keepValues(name, change);
    case 'absent':
    case 'unused':
    case 'remaining':
    case 'present':
      return check(name, change);
    case 'lock':
      return takeLock(name, change);
  }
}

/** `sp_getapplock` does not throw. It tells of a timeout or a deadlock by its return code alone. */
function takeLock(name: string, { table, isShared }: Lock): Statement {
  const resource = parameter(`${name}table`, `catalog-ingest ${titleOf(table).toLowerCase()}`);
  return tsql`DECLARE @${name}result int, @${name}resource nvarchar(255) = LEFT(${resource}, 255);
    EXEC @${name}result = sp_getapplock @Resource = @${name}resource, @LockMode = '${isShared ? 'Shared' : 'Exclusive'}', @LockTimeout = ${lockWaitMs};
    IF @${name}result < 0 THROW ${staleError}, 'Another import still holds the lock on a table.', 1;`;
}

function check(name: string, search: Check): Statement {
  const { kind, table, wanted } = search;
  // The range lock waits for a row that is not yet committed, also where reads see a snapshot.
  const hint = kind === 'unused' ? 'WITH (HOLDLOCK)' : '';
  const found = tsql`FROM ${wantedRows(name, search)} JOIN ${tableName(table)} AS t ${hint} ON ${isWanted(name, search)}`;
  if (kind === 'absent' || kind === 'unused')
    return tsql`IF (SELECT COUNT(*) ${found}) > 0 THROW ${staleError}, 'A row was added after we looked for it.', 1;`;
  const count = tsql`(SELECT COUNT(DISTINCT j.n) ${found})`;
  if (kind === 'remaining') return expectRows(`${name}count`, wanted.length, count);
  return tsql`IF ${count} < ${parameter(`${name}count`, wanted.length)}
    THROW ${missedLookupError}, 'A new row of a lookup was not found by its name.', 1;`;
}

/** The receipt's primary key is what turns a second delivery into an error and a rollback. */
function insertReceipts(receipts: NewReceipt[], hasKeys: boolean): Statement {
  const member = `'"' + CAST(Ticket % ${ticketsPerReceipt} AS varchar(max)) + '":"' + CAST(Id AS varchar(20)) + '"'`;
  const members = hasKeys
    ? `ISNULL((SELECT STRING_AGG(${member}, ',') FROM @Keys WHERE Ticket / ${ticketsPerReceipt} = j.n), '')`
    : "''";
  const rows = receipts.map(({ uploadId, chunk, attempt, summary, results }, n) => ({
    n,
    uploadId,
    chunk,
    attempt,
    summary,
    results,
  }));
  return tsql`INSERT INTO ingest.Receipt (UploadId, Chunk, Attempt, Summary, Results, Identities)
    SELECT ${sentUploadId}, j.chunk, j.attempt, CAST(j.summary AS nvarchar(400)), j.results, '{' + ${members} + '}'
    FROM ${parameterRows('receipt', rows)};`;
}

function insertJournals(receipts: NewReceipt[]): Statement | undefined {
  const rows = receipts.flatMap(({ uploadId, chunk, attempt, journal }) =>
    journal ? { uploadId, chunk, attempt, tally: journal.tally, entries: journal.entries } : [],
  );
  if (rows.length === 0) return undefined;
  return tsql`INSERT INTO ingest.Journal (UploadId, Chunk, Attempt, Tally, Entries)
    SELECT ${sentUploadId}, j.chunk, j.attempt, j.tally, j.entries FROM ${parameterRows('journal', rows)};`;
}

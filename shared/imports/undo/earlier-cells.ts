import type { Check } from '../../database/changes.js';
import type { Search } from '../../database/reading.js';
import { keyFromStored } from '../../database/reading.js';
import { serviceColumn, serviceTable } from '../../mapping/ledger.js';
import { keySpaceOf } from '../../mapping/links.js';
import type { Column, MappedTable } from '../../mapping/model.js';
import type { Step } from '../../products/stored-rows.js';
import { groupBy } from '../plan/changes/inserts.js';
import type { PlannedCell } from '../plan/planned-rows.js';
import type { RowVerdict } from '../plan/row-verdict.js';
import { NotedValue, textOfNote } from '../stored/journal.js';
import type { CellNote } from '../stored/journal.js';
import { conflict } from './undo-context.js';
import type { UndoContext } from './undo-context.js';

const keptKey = [
  serviceColumn('UploadId', 'varchar(32)', true),
  serviceColumn('Chunk', 'int'),
  serviceColumn('Number', 'int'),
];
const keptValues = serviceTable('KeptValue', keptKey);

const expired = {
  field: null,
  code: 'expired',
  message: 'The first import has expired, and with it the earlier values.',
};

/** Asks which of some keys a table has. */
export function askKeys(
  context: UndoContext,
  mapped: MappedTable,
  keys: string[],
  take: (present: Set<string>) => void,
): Step {
  const [key = context.model.productKey] = mapped.key;
  const wanted = keys.map((each) => [keyFromStored(key, each)]);
  return {
    find: {
      ...keySpaceOf(context.model, mapped),
      by: [key],
      wanted,
      select: [{ column: key }],
      isUnique: true,
    },
    take: ({ rows }) => take(new Set(rows.map(({ position }) => keys[position] ?? ''))),
  };
}

function lostRow({ table }: MappedTable, key: string): ReturnType<typeof conflict> {
  return conflict(`It referred to row ${key} of ${table.name}, which has been removed since.`);
}

/** Turns noted values into cells, and makes sure that what they rest on is still there. */
export class EarlierCells {
  #referred: { mapped: MappedTable; key: string; verdict: RowVerdict }[] = [];
  #kept: { value: NotedValue; verdict: RowVerdict }[] = [];

  constructor(private readonly context: UndoContext) {}

  /** As it was. */
  plain(column: Column, note: CellNote, verdict: RowVerdict): PlannedCell {
    if (typeof note === 'object' && note && 'kept' in note && note.kept) {
      const value = new NotedValue(this.context.first.uploadId, note.kept, note);
      this.#kept.push({ value, verdict });
      return value;
    }
    const text = textOfNote(note);
    const { valueType } = column;
    if (text === null) return null;
    // SQLite does not read all of its own spellings of a float back exactly.
    if (valueType.kind === 'float') return valueType.fromStored(text);
    return valueType.kind === 'binary' ? Buffer.from(text, 'hex') : text;
  }

  /** With the key that a stored row which it referred to has now. */
  current(mapped: MappedTable, column: Column, note: CellNote, at: number, verdict: RowVerdict): PlannedCell {
    const { lineage, links } = this.context;
    const [table, was] = [lineage.keyColumns(mapped).get(column), textOfNote(note)];
    if (!table || was === null) return this.plain(column, note, verdict);
    const key = lineage.keyNow(table, was, at);
    if (key === undefined && !lineage.isPromised(table, was, at)) verdict.reject(lostRow(table, was));
    // With no foreign key, the value may have referred to nothing before too.
    const isDeclared = links
      .from(mapped.table)
      .some((link) => link.isDeclared && link.columns.includes(column));
    if (key !== undefined && isDeclared) this.#referred.push({ mapped: table, key, verdict });
    return key === undefined || key === was ? this.plain(column, note, verdict) : key;
  }

  ask(): Step[] {
    const steps = [...groupBy(this.#referred, ({ mapped }) => mapped)].map(([mapped, referred]) =>
      askKeys(this.context, mapped, [...new Set(referred.map(({ key }) => key))], (present) => {
        for (const { key, verdict } of referred) if (!present.has(key)) verdict.reject(lostRow(mapped, key));
      }),
    );
    const take: Step['take'] = ({ rows }) => {
      if (rows.length === 0) for (const { verdict } of this.#kept) verdict.reject(expired);
    };
    const select = keptKey.slice(1).map((column) => ({ column }));
    return [...steps, ...this.#keptSearch().map((search) => ({ find: { ...search, select }, take }))];
  }

  get checks(): Check[] {
    return this.#keptSearch().map((search) => ({ kind: 'remaining', ...search }));
  }

  /** An import's kept values all go at once, so one speaks for all. */
  #keptSearch(): Search[] {
    const { value } = this.#kept.find(({ verdict }) => verdict.stands) ?? {};
    return value
      ? [
          {
            table: keptValues,
            where: [],
            by: keptKey,
            wanted: [[value.uploadId, value.chunk, value.number]],
            isUnique: true,
          },
        ]
      : [];
  }
}

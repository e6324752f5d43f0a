import { binaryType } from '../values/kinds/binary.js';
import { textType } from '../values/kinds/text.js';
import { isLiveTable, isSameName } from './live-table.js';
import type { LiveColumn, LiveTable, LiveTables } from './live-table.js';
import { ownedTables, tablesFrom } from './model.js';
import type { Column, MappedTable, Model } from './model.js';
import { resolveMapping } from './resolve/resolve.js';
import { valueTypeOf } from './resolve/tables.js';

export interface Wholeness {
  /** Otherwise only the tables whose rows belong to a product get all their columns. */
  withLookups?: boolean;
  /** Mapped columns take their live types too, so that a value from a column that was widened goes back uncut. */
  withLiveTypes?: boolean;
}

/** A type that no mapping can name still has a form in which it can be kept. */
export function keepableColumn(column: LiveColumn, engine: LiveTables['engine']): Column {
  const asText = textType({ maxLength: column.type === 'sql_variant' ? 4000 : undefined, fold: String });
  const fallback = /^(sql_variant|json|vector)$/.test(column.type) ? asText : binaryType();
  return { ...column, valueType: valueTypeOf(column, engine) ?? fallback };
}

/** A copy of the model that also reads the columns which the mapping does not name, so that a row can be kept whole. */
export function wholeModel(
  model: Model,
  live: LiveTables,
  { withLookups, withLiveTypes }: Wholeness = {},
): Model {
  const { ledger, hash, earlierVersions } = model;
  const whole = { ...resolveMapping(model.snapshot), ledger, hash, earlierVersions };
  const all = tablesFrom(whole.product);
  const widened = withLookups ? all : ownedTables(whole.product);
  const named = new Set(all.flatMap(namedColumns));

  for (const table of new Set(all.map((mapped) => mapped.table))) {
    const liveTable = live.tables.find((each) => isLiveTable(each, table));
    if (!liveTable) continue;
    const declared = table.columns.filter((column) => named.has(column));
    table.columns = liveTable.columns.map((liveColumn) => {
      const column = keepableColumn(liveColumn, live.engine);
      const own = declared.find(({ name }) => isSameName(name, column.name));
      const isRetyped = own && withLiveTypes && live.engine === 'sqlserver' && own.type !== column.type;
      return isRetyped
        ? Object.assign(own, { type: column.type, valueType: column.valueType })
        : (own ?? column);
    });
    for (const mapped of widened.filter((each) => each.table === table)) widen(mapped, liveTable, live);
  }
  return whole;
}

function namedColumns({ columns, where }: MappedTable): Column[] {
  return [...columns, ...where.map(({ column }) => column)];
}

function widen(mapped: MappedTable, liveTable: LiveTable, { tables }: LiveTables): void {
  const named = namedColumns(mapped);
  const referred = tables
    .flatMap(({ foreignKeys }) => foreignKeys)
    .flatMap(({ target, targetColumns }) => (isLiveTable(target, liveTable) ? targetColumns : []));
  // A folded form is written with its text. A computed value matters only where other rows refer to it.
  const isDerived = ({ name, isGenerated }: Column): boolean =>
    mapped.table.columns.some(({ foldedIn }) => isSameName(foldedIn, name)) ||
    (isGenerated === true && !referred.includes(name));
  mapped.unmapped = mapped.table.columns.filter((column) => !named.includes(column) && !isDerived(column));
  mapped.columns.push(...mapped.unmapped);
}

import { describeValues, isSet } from '../../../mapping/field.js';
import type { ListField, Values } from '../../../mapping/field.js';
import type { Binding, Child, MappedTable } from '../../../mapping/model.js';
import { quote } from '../../../problem.js';
import type { StoredRow } from '../../../products/stored-rows.js';
import type { Value } from '../../../values/value-type.js';
import { givenValue } from '../cells.js';
import type { LookupFinder } from '../lookups/lookup-finder.js';
import type { NewRows } from '../new-rows.js';
import type { Input, NewRow, RowKey } from '../planned-rows.js';
import { describesRow } from '../row-changes.js';
import type { RowChanges, Work } from '../row-changes.js';
import type { RowVerdict } from '../row-verdict.js';

/** The row that a list belongs to. */
export interface ListOwner {
  mapped: MappedTable;
  key: RowKey;
  stored?: StoredRow;
  /** For each list, the highest position given out so far. */
  positions?: Map<Child, number>;
}

type Place = Required<Pick<Input, 'position' | 'isFirst'>>;

export interface ListTools {
  newRows: NewRows;
  changes: RowChanges;
  lookups: LookupFinder;
  /** Plans the lists within a stored item. */
  planInner(item: StoredRow, input: Input, work: Work): void;
}

/** Stamps that earlier releases stored call this list by another name. */
const earlierPartNames = new Map([['inventory', 'stock']]);

export function ownerOf(stored: StoredRow): ListOwner {
  return { mapped: stored.mapped, key: stored.key, stored };
}

export function highestPosition({ bindings }: Child, rows: StoredRow[]): number {
  if (rows.length === 0) return 0;
  const column = bindings.find(
    (each) => each.make === 'position' && each.column.valueType.kind !== 'date',
  )?.column;
  return column ? Math.max(...rows.map((row) => Math.ceil(Number(row.valueAt(column))))) : rows.length;
}

/** One list of one owner, with what merging and replacing both do to its items. */
export class StoredList {
  readonly rows: StoredRow[];

  constructor(
    readonly child: Child,
    readonly field: ListField,
    private readonly owner: ListOwner,
    private readonly outer: Input,
    private readonly tools: ListTools,
  ) {
    this.rows = owner.stored?.rowsOf(child) ?? [];
  }

  /** Its name among the stamps. */
  get part(): string {
    return earlierPartNames.get(this.field.label) ?? this.field.label;
  }

  /** The stored row that an item speaks of. */
  counterpart(values: Values, verdict: RowVerdict): StoredRow | undefined {
    if (this.rows.length === 0) return undefined;
    const tests = (this.child.match[0]?.bindings ?? []).map((binding) =>
      this.#testFor(binding, values, verdict),
    );
    const [row, another] = this.rows.filter((each) => tests.every((fits) => fits(each)));
    const { label, identity, replaces } = this.field;
    if (another && !replaces) {
      const message = `The product has ${quote(describeValues(identity, values))} twice in ${label}. Remove one, or send null to remove all.`;
      verdict.reject({ field: label, code: 'ambiguous', message });
    }
    return row;
  }

  #testFor(binding: Binding, values: Values, verdict: RowVerdict): (row: StoredRow) => boolean {
    const { lookup, column } = binding;
    if (!lookup) {
      const foldOf = (value: Value | undefined): string | null =>
        isSet(value) ? column.valueType.fold(value) : null;
      const sent = foldOf(givenValue(binding, values));
      return (row) => foldOf(row.valueAt(column)) === sent;
    }
    const described = this.rows.filter((row) => describesRow(lookup, row.lookups.get(lookup), values));
    if (described.length > 0) return (row) => described.includes(row);
    const key = this.tools.lookups.find(lookup, { values, outer: this.outer }, verdict) ?? null;
    return (row) => (row.lookups.get(lookup)?.key ?? null) === key;
  }

  /** With `place`, the row also moves there. */
  change(row: StoredRow, values: Values, work: Work, place?: Place): void {
    const { changes, newRows } = this.tools;
    const input = { values, outer: this.outer, ...place };
    const update = changes.plan(row, input, this.child.match[0]?.bindings ?? [], work);
    for (const binding of place ? this.ordering : [])
      update.set.set(binding.column, newRows.cellFor(binding, input, work.verdict) ?? null);
    this.tools.planInner(row, input, work);
    changes.finish(update, work);
  }

  /** The columns that hold the order of the items. */
  get ordering(): Binding[] {
    return this.child.bindings.filter(({ make }) => make === 'position' || make === 'isFirst');
  }

  insert(values: Values, place: Place, { verdict, edits }: Work, replaces?: StoredRow): NewRow {
    const input = { values, outer: this.outer, replaces, ...place };
    const row = this.tools.newRows.createChild(this.child, this.owner.key, input, verdict);
    edits.inserts.push(row);
    return row;
  }

  /** After the stored items, and after those that this chunk has added. */
  append(values: Values, work: Work): NewRow {
    const positions = (this.owner.positions ??= new Map<Child, number>());
    const isFirst = this.rows.length === 0 && !positions.has(this.child);
    const position = (positions.get(this.child) ?? highestPosition(this.child, this.rows)) + 1;
    positions.set(this.child, position);
    return this.insert(values, { position, isFirst }, work);
  }
}

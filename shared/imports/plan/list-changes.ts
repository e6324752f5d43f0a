import { describeValues, foldedValues, isSet, itemsIn } from '../../mapping/field.js';
import type { Field, ListField, Values } from '../../mapping/field.js';
import { hasOneRow } from '../../mapping/model.js';
import type { Binding, Child, MappedTable } from '../../mapping/model.js';
import { quote } from '../../problem.js';
import type { StoredRow } from '../../products/stored-rows.js';
import { valuesOf } from '../../products/stored-values.js';
import { givenValue } from './cells.js';
import type { LookupFinder } from './lookup-finder.js';
import type { NewRows } from './new-rows.js';
import { Edits } from './planned-rows.js';
import type { Input, NewRow, RowKey } from './planned-rows.js';
import { describesRow } from './row-changes.js';
import type { RowChanges, Work } from './row-changes.js';

/** The rows that hold a list's items once the plan is carried out, in the order in which they were sent. */
export type ItemRows = Map<Child, (StoredRow | NewRow)[]>;

/** The row that a list belongs to. */
export interface ListOwner {
  mapped: MappedTable;
  key: RowKey;
  stored?: StoredRow;
  /** For each list, the highest position given out so far. */
  positions?: Map<Child, number>;
}

/** Stamps that earlier releases stored call this list by another name. */
const wholeListParts: Record<string, string> = { inventory: 'stock' };

function madeBy({ bindings }: Child, ...makes: string[]): Binding[] {
  return bindings.filter(({ make }) => make !== undefined && makes.includes(make));
}

export function highestPosition(child: Child, rows: StoredRow[]): number {
  if (rows.length === 0) return 0;
  const column = madeBy(child, 'position').find((each) => each.column.valueType.kind !== 'date')?.column;
  return column ? Math.max(...rows.map((row) => Math.ceil(Number(row.valueAt(column))))) : rows.length;
}

/** Plans what an input does to the lists of a stored row, or what a further input row adds to them. */
export class ListChanges {
  constructor(
    private readonly newRows: NewRows,
    private readonly changes: RowChanges,
    private readonly lookups: LookupFinder,
  ) {}

  /** With `onlyAdds`, no list is replaced: the input has further items for one that an earlier row began. */
  plan(owner: ListOwner, input: Input, work: Work, { onlyAdds = false, isStamped = true } = {}): ItemRows {
    const itemRows: ItemRows = new Map();
    for (const child of owner.mapped.children) {
      const stored = owner.stored?.rowsOf(child) ?? [];
      const [only] = hasOneRow(child) ? stored : [];
      if (only)
        for (const each of this.plan(ownerOf(only), input, work, { onlyAdds, isStamped }))
          itemRows.set(...each);
      const items = child.list && itemsIn(input.values, child.list.name);
      if (!child.list || items === undefined) continue;

      const job = { child, list: child.list, owner, stored, outer: input, work, isStamped };
      if (child.list.replaces && !onlyAdds) itemRows.set(child, this.#replace(job, items ?? []));
      else if (items === null) this.#removeAll(job);
      else
        itemRows.set(
          child,
          items.flatMap((values) => this.#merge(job, values) ?? []),
        );
    }
    return itemRows;
  }

  /** The stored row that an item speaks of. */
  #counterpart({ child, list, stored, work }: Job, input: Input): StoredRow | undefined {
    const isSame = (row: StoredRow, binding: Binding): boolean => {
      const { lookup, column } = binding;
      if (lookup)
        return (
          describesRow(lookup, row.lookups.get(lookup), input.values) ||
          this.lookups.find(lookup, input, work.verdict) === row.lookups.get(lookup)?.key
        );
      const [sent, was] = [givenValue(binding, input.values) ?? null, row.valueAt(column)];
      return sent === null || was === null
        ? sent === was
        : column.valueType.fold(sent) === column.valueType.fold(was);
    };
    const [row, another] = stored.filter((each) =>
      child.match[0]?.bindings.every((binding) => isSame(each, binding)),
    );
    if (another && !list.replaces) {
      const message = `The product has ${quote(describeValues(list.identity, input.values))} twice in ${list.label}. Remove one, or send null to remove all.`;
      work.verdict.reject({ field: list.label, code: 'ambiguous', message });
    }
    return row;
  }

  #change(job: Job, row: StoredRow, input: Input, work: Work, moved: Binding[] = []): void {
    const update = this.changes.plan(row, input, job.child.match[0]?.bindings ?? [], work);
    for (const binding of moved)
      update.set.set(
        binding.column,
        this.newRows.cellFor(binding, input, work.verdict, { ticket: 0 }) ?? null,
      );
    this.plan(ownerOf(row), input, { ...work, takes: takesAll }, { isStamped: false });
    this.changes.finish(update, work);
  }

  #append({ child, owner, stored }: Job, input: Input, work: Work): NewRow {
    const highest =
      owner.positions?.get(child) ?? (stored.length > 0 ? highestPosition(child, stored) : undefined);
    const position = (highest ?? 0) + 1;
    (owner.positions ??= new Map()).set(child, position);
    const row = this.newRows.createChild(
      child,
      owner.key,
      { ...input, position, isFirst: highest === undefined },
      work.verdict,
    );
    work.edits.inserts.push(row);
    return row;
  }

  /** Items that are not sent stay as they are. Each detail of an item keeps its own order of imports. */
  #merge(job: Job, values: Values): StoredRow | NewRow | undefined {
    const { list, outer, isStamped } = job;
    const { verdict } = job.work;
    const input = { values, outer };
    const row = this.#counterpart(job, input);
    const identity = row ? valuesOf(list, row) : values;
    const takes: Work['takes'] = (field, state) =>
      verdict.takes(partOf(list, field, identity), { ...state, label: labelOf(list, field, identity) });
    const work = { ...job.work, takes: isStamped ? takes : takesAll, changesPhoto: false };
    if (row) {
      this.#change(job, row, input, work);
      return row;
    }

    if (isStamped && verdict.isOvertaken(wholeListParts[list.label] ?? list.label)) {
      verdict.superseded.push(labelOf(list, undefined, values));
      return undefined;
    }
    const details = detailsOf(list).filter(({ name }) => isSet(values[name]));
    const taken = (details.length > 0 ? details : list.identity.slice(0, 1)).filter((field) =>
      work.takes(field, { differs: true, hasValue: false }),
    );
    return taken.length > 0 ? this.#append(job, input, work) : undefined;
  }

  #removeAll({ list, stored, isStamped, work: { verdict, edits } }: Job): void {
    if (isStamped)
      verdict.takes(wholeListParts[list.label] ?? list.label, { differs: false, hasValue: false });
    const [lead = list.identity[0]] = detailsOf(list);
    for (const row of stored) {
      const identity = valuesOf(list, row);
      const state = { differs: true, hasValue: true, label: labelOf(list, undefined, identity) };
      if (!isStamped || !lead || verdict.takes(partOf(list, lead, identity), state)) edits.remove(row);
    }
  }

  /** Rows that stay keep their keys, since other tables may refer to them. */
  #replace(job: Job, items: Values[]): (StoredRow | NewRow)[] {
    const { child, list, owner, stored, outer } = job;
    const work = { ...job.work, edits: new Edits(), takes: takesAll, changesPhoto: false };
    const inputs = items.map((values, index) => ({
      values,
      outer,
      position: index + 1,
      isFirst: index === 0,
    }));
    const found = inputs.map((input) => this.#counterpart(job, input));
    let kept = found.map((row, at) => (found.indexOf(row) === at ? row : undefined));

    const ordering = madeBy(child, 'position', 'isFirst');
    const keepsOrder =
      ordering.length === 0 ||
      kept.every((row, at) => row === stored[at] || (!row && !kept.slice(at).some(Boolean)));
    const losesRows = stored.some((row) => !kept.includes(row));
    // A position can be part of the key, and rows with no key cannot be told from their equals.
    if ((!keepsOrder && !child.madeKey) || (losesRows && child.key.length === 0)) kept = [];
    for (const row of stored) if (!kept.includes(row)) work.edits.remove(row);

    const staying = {
      ...job,
      stored: kept.filter(isSet),
      owner: { ...owner, positions: undefined },
    };
    const rows = inputs.map((sent, at) => {
      const [row, earlier] = [kept[at], found[at]];
      // A row that has to be made anew keeps the details that the item leaves out.
      const input =
        earlier && !row ? { ...sent, values: { ...valuesOf(list, earlier), ...sent.values } } : sent;
      if (row) this.#change(job, row, input, work, keepsOrder ? [] : ordering);
      if (row || keepsOrder) return row ?? this.#append(staying, input, work);
      const created = this.newRows.createChild(child, owner.key, input, work.verdict);
      work.edits.inserts.push(created);
      return created;
    });

    const state = { differs: !work.edits.isEmpty, hasValue: stored.length > 0, label: list.label };
    const isTaken = job.isStamped
      ? work.verdict.takes(wholeListParts[list.label] ?? list.label, state)
      : state.differs;
    if (isTaken) job.work.edits.add(work.edits);
    return isTaken || !state.differs ? rows : stored;
  }
}

interface Job {
  child: Child;
  list: ListField;
  owner: ListOwner;
  stored: StoredRow[];
  outer: Input;
  work: Work;
  /** Lists within an item go with their item, and keep no order of their own. */
  isStamped: boolean;
}

const takesAll: Work['takes'] = (_field, { differs }) => differs;

export function ownerOf(stored: StoredRow): ListOwner {
  return { mapped: stored.mapped, key: stored.key, stored };
}

function detailsOf({ fields, identity }: ListField): Field[] {
  return [...fields.values()].filter((field) => !identity.includes(field) && !field.isInputOnly);
}

function partOf({ identity }: ListField, { label }: Field, item: Values): string {
  const named = identity.filter(({ isInputOnly }) => !isInputOnly);
  const fields = named.some(({ name }) => isSet(item[name])) ? named : identity;
  return `${label}@${foldedValues(fields, item).replaceAll('\0', '|')}`;
}

function labelOf(list: ListField, field: Field | undefined, item: Values): string {
  return `the ${field?.label ?? list.label} at ${quote(describeValues(list.identity, item))}`;
}

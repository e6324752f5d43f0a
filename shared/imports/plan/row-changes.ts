import { unifyLineEnds } from '../../files/formats/text.js';
import { foldedValues, isSet } from '../../mapping/field.js';
import type { Values } from '../../mapping/field.js';
import { fieldsOf, hasOneRow } from '../../mapping/model.js';
import type { Binding, Child, Column, Lookup, MappedTable } from '../../mapping/model.js';
import { brokenRules, sentValue } from '../../mapping/rules.js';
import type { RowParts, StoredRow } from '../../products/stored-rows.js';
import { fieldValue, gatherValues } from '../../products/stored-values.js';
import { Fault } from '../../values/faults.js';
import { trimEdges } from '../../values/invisible.js';
import type { Value } from '../../values/value-type.js';
import { toCell, toStored } from './cells.js';
import type { LookupFinder } from './lookups/lookup-finder.js';
import { isAnySent } from './new-rows.js';
import type { NewRows } from './new-rows.js';
import type { Edits, Input, PlannedCell, RowUpdate } from './planned-rows.js';
import type { PartState, RowVerdict } from './row-verdict.js';

/** One input row at work on stored rows. */
export interface Work {
  verdict: RowVerdict;
  edits: Edits;
  /** Says whether a field, or another part of the row, is to be written. */
  takes: (part: string, state: PartState) => boolean;
  /** The product's first photo changes, and with it the photo columns of these rows. */
  changesPhoto?: boolean;
}

export function workOf(verdict: RowVerdict, edits: Edits): Work {
  return { verdict, edits, takes: (part, state) => verdict.takes(part, state) };
}

/** For parts that keep no order of imports of their own. */
export const takesAll: Work['takes'] = (_part, { differs }) => differs;

/** Others write to these tables too, and may neither trim their text nor end its lines as we do. */
function isSameValue(sent: Value, stored: Value): boolean {
  return sent === stored || (typeof stored === 'string' && sent === unifyLineEnds(trimEdges(stored)));
}

/** Plans what an input changes in a stored row and in its one-row children. */
export class RowChanges {
  #narrowed = new Map<MappedTable, Pick<MappedTable, 'bindings' | 'children'>>();

  constructor(
    private readonly newRows: NewRows,
    private readonly lookups: LookupFinder,
  ) {}

  /** The parts that were left unread are those that no input touches. */
  keepTo(mapped: MappedTable, parts: RowParts | undefined): void {
    if (!parts) return;
    const bindings = mapped.bindings.filter(({ column }) => parts.columns.has(column));
    this.#narrowed.set(mapped, { bindings, children: parts.children });
  }

  /** The columns that the row was found by keep their spelling. The update is not yet among the edits. */
  plan(stored: StoredRow, input: Input, foundBy: Binding[], work: Work): RowUpdate {
    const { key } = stored.mapped;
    const { bindings, children } = this.#narrowed.get(stored.mapped) ?? stored.mapped;
    const update: RowUpdate = {
      stored,
      set: new Map(),
      reliesOn: foundBy.map(({ column }) => column),
      claims: [],
    };
    for (const binding of bindings) {
      const cell = foundBy.includes(binding) ? undefined : this.#changedCell(stored, binding, input, work);
      if (cell === undefined) continue;
      const label = fieldsOf(binding)[0]?.label ?? 'photos';
      if (cell === null && !binding.column.isNullable) {
        work.verdict.reject({
          field: label,
          code: 'required',
          message: `${label} cannot be cleared. Send a value, or leave it out.`,
        });
      } else if (key.includes(binding.column) && key.length === 1) {
        work.verdict.reject({
          field: label,
          code: 'invalid',
          message: `${label} is the key of row ${stored.key}, and cannot be changed.`,
        });
      }
      update.set.set(binding.column, cell);
    }
    if (update.set.size > 0 && bindings.some(({ field }) => field?.words.notBefore))
      this.#checkDates(update, work.verdict);
    for (const child of children) if (hasOneRow(child)) this.#planOneRow(stored, child, input, work);
    return update;
  }

  /** Adds the update to the edits if it is needed. `isTouched` says that rows below this one change. */
  finish(update: RowUpdate, { verdict, edits }: Work, isTouched = false): void {
    const { stored, set } = update;
    if (set.size === 0 && !isTouched) return;
    for (const binding of stored.mapped.bindings) {
      const time =
        binding.make === 'modified' && !set.has(binding.column)
          ? this.newRows.made.timeFor(binding)
          : undefined;
      if (time !== undefined && !(time instanceof Fault)) set.set(binding.column, time);
    }
    if (verdict.isVersioned) update.reliesOn = stored.mapped.columns;
    if (set.size > 0 || verdict.isVersioned) edits.updates.push(update);
  }

  #changedCell(stored: StoredRow, binding: Binding, input: Input, work: Work): PlannedCell | undefined {
    const { field, lookup, photo } = binding;
    if (photo || lookup?.holdsPhoto)
      return work.changesPhoto ? (this.newRows.cellFor(binding, input, work.verdict) ?? null) : undefined;
    if (lookup) return this.#changedKey(stored, binding, lookup, input, work);
    const sent = field && sentValue(field, input.values);
    if (!field || sent === undefined) return undefined;
    const was = fieldValue(stored, binding);
    const isKey = stored.mapped.key.includes(binding.column) && isSet(sent) && isSet(was);
    const differs = isKey
      ? field.type.fold(sent) !== field.type.fold(was)
      : !isSameValue(field.choices ? sent : toStored(binding, sent), was);
    return work.takes(field.label, { differs, hasValue: was !== null })
      ? toCell(binding, toStored(binding, sent))
      : undefined;
  }

  #changedKey(
    stored: StoredRow,
    binding: Binding,
    lookup: Lookup,
    input: Input,
    work: Work,
  ): PlannedCell | undefined {
    const { values } = input;
    const named = lookup.match[0]?.fields[0];
    if (!named || fieldsOf(binding).every(({ name }) => values[name] === undefined)) return undefined;
    const was = stored.keyIn(binding.column);
    const key = describesRow(lookup, stored.lookups.get(lookup), values)
      ? was
      : this.lookups.find(lookup, input, work.verdict);
    if (key === undefined) return undefined;
    const differs = key !== was && key !== stored.lookups.get(lookup)?.key;
    return work.takes(named.label, { differs, hasValue: was !== null }) ? key : undefined;
  }

  #checkDates({ stored, set, reliesOn }: RowUpdate, verdict: RowVerdict): void {
    const { bindings } = stored.mapped;
    const columnOf = (name: string | undefined): Column | undefined =>
      bindings.find(({ field }) => field?.name === name)?.column;
    const valueOf = (name: string): unknown => {
      const column = columnOf(name);
      return column && (set.has(column) ? set.get(column) : stored.valueAt(column));
    };
    for (const { field, column } of bindings) {
      const start = field?.words.notBefore && columnOf(field.words.notBefore);
      if (!field || !start || !(set.has(column) || set.has(start))) continue;
      reliesOn.push(column, start);
      for (const error of brokenRules([field], valueOf)) verdict.reject(error);
    }
  }

  #planOneRow(parent: StoredRow, child: Child, input: Input, work: Work): void {
    const [stored] = parent.rowsOf(child);
    const fields = child.bindings.flatMap(fieldsOf);
    const changesPhoto = child.holdsPhoto && work.changesPhoto;
    if (stored && changesPhoto && !input.photo && fields.length === 0) return work.edits.remove(stored);
    if (stored) return this.finish(this.plan(stored, input, [], work), work);

    const sent = fields.filter(({ name }) => isSet(input.values[name]));
    const taken = sent.filter(({ label }) => work.takes(label, { differs: true, hasValue: false }));
    const isWanted = taken.length > 0 || (sent.length === 0 && isAnySent(child, input.values));
    if (isWanted || (changesPhoto && input.photo))
      work.edits.inserts.push(this.newRows.createChild(child, parent.key, input, work.verdict));
  }
}

/**
 * Whether all that the input says of a lookup is true of this row. So a category alone does not pull a product out of
 * a subcategory within it, and a name that two rows have is no error for a product that has one of them already.
 */
export function describesRow({ fields }: Lookup, row: StoredRow | undefined, values: Values): boolean {
  const sent = fields.filter(({ name }) => values[name] !== undefined);
  return (
    row !== undefined &&
    sent.length > 0 &&
    foldedValues(sent, values) === foldedValues(sent, gatherValues(row, {}))
  );
}

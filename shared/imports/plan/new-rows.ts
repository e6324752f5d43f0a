import type { Cell } from '../../database/changes.js';
import { isSet, itemsIn, describeValues } from '../../mapping/field.js';
import type { Values } from '../../mapping/field.js';
import { fieldsOf, hasOneRow, isChild, isLookup } from '../../mapping/model.js';
import type { Binding, Child, MappedTable } from '../../mapping/model.js';
import { brokenRules, isFilled } from '../../mapping/rules.js';
import { quote } from '../../problem.js';
import { Fault } from '../../values/faults.js';
import { firstOtherTicket } from '../stored/receipt.js';
import { givenValue, toCell } from './cells.js';
import type { MadeValues } from './cells.js';
import type { LookupFinder } from './lookups/lookup-finder.js';
import type { PhotoCells } from './photos/photo-cells.js';
import { NewRow } from './planned-rows.js';
import type { Input, PlannedCell, RowKey } from './planned-rows.js';
import { RowVerdict } from './row-verdict.js';
import type { Slugs } from './slugs.js';

/** Plans the rows that are inserted, in any table. */
export class NewRows {
  #nextTicket = firstOtherTicket;
  #sharedCells = new Map<Binding, { cell: PlannedCell | undefined }>();

  constructor(
    readonly made: MadeValues,
    readonly photos: PhotoCells,
    private readonly slugs: Slugs,
    private readonly lookups: () => LookupFinder,
  ) {}

  /** Most of a wide table's columns get no field from any input. Their cells need working out only once. */
  shareUnsentCells({ bindings }: MappedTable, sent: ReadonlySet<string>): void {
    for (const binding of bindings) {
      const { make, photo, lookup, isRequired } = binding;
      const variesByRow = photo ?? lookup?.holdsPhoto ?? false;
      const isSent = fieldsOf(binding).some(({ name, words }) => sent.has(name) || words.orElse);
      if (variesByRow || isSent || isRequired || (make && !['now', 'modified', 'today'].includes(make)))
        continue;
      if (lookup && isFilled(binding, {})) continue;
      const verdict = new RowVerdict(false);
      const cell = this.cellFor(binding, { values: {} }, verdict);
      if (verdict.settle()) this.#sharedCells.set(binding, { cell });
    }
  }

  /** With its lookups, and its children but for a list of photos. */
  create(mapped: MappedTable, input: Input, verdict: RowVerdict, ticket = this.#nextTicket++): NewRow {
    const row = new NewRow(mapped, ticket);
    for (const binding of mapped.bindings) {
      const shared = this.#sharedCells.get(binding);
      if (shared) {
        row.cells.push(shared.cell);
        continue;
      }
      const errorCount = verdict.errors.length;
      const cell = this.cellFor(binding, input, verdict, row);
      row.cells.push(cell);
      const isMissing =
        !isSet(cell) && (binding.isRequired || (binding.make === 'slug' && !binding.column.isNullable));
      if (isMissing && verdict.errors.length === errorCount) rejectAsMissing(mapped, binding, input, verdict);
      if (binding.field?.words.notBefore) this.#checkDates(binding, row, input, verdict);
    }
    for (const child of mapped.children) {
      if (child.list) {
        for (const [index, values] of (itemsIn(input.values, child.list.name) ?? []).entries())
          row.children.push(
            this.createChild(
              child,
              row,
              { values, outer: input, position: index + 1, isFirst: index === 0 },
              verdict,
            ),
          );
      } else if (hasOneRow(child) && getsRow(child, input)) {
        row.children.push(this.createChild(child, row, input, verdict));
      }
    }
    return row;
  }

  createChild(child: Child, parent: RowKey, input: Input, verdict: RowVerdict): NewRow {
    const row = this.create(child, input, verdict);
    row.cells[child.columns.indexOf(child.via)] = parent;
    return row;
  }

  /** With no `row`, the cell is for an update. */
  cellFor(binding: Binding, input: Input, verdict: RowVerdict, row?: NewRow): PlannedCell | undefined {
    const { lookup, photo, column, field } = binding;
    const { replaces, values } = input;
    if (replaces && (field ?? lookup) && fieldsOf(binding).every(({ name }) => values[name] === undefined))
      return lookup ? replaces.keyIn(column) : toCell(binding, replaces.valueAt(column));
    if (lookup) {
      const key = this.lookups().find(lookup, input, verdict);
      return key === null && !column.isNullable ? undefined : key;
    }
    const given = photo && input.photo ? undefined : givenValue(binding, input.values);
    if (given !== undefined) return toCell(binding, given);

    const cell = this.#madeCell(binding, input, verdict, row);
    if (!(cell instanceof Fault)) return cell;
    const label = photo ? 'photos' : (field?.label ?? binding.slugOf ?? null);
    verdict.reject({
      field: label,
      code: cell.code,
      message: `The value for the column ${column.name} ${cell.message}.`,
    });
    return undefined;
  }

  #madeCell(
    binding: Binding,
    input: Input,
    verdict: RowVerdict,
    row: NewRow | undefined,
  ): Cell | Fault | undefined {
    const { photo, make, column } = binding;
    if (photo) return input.photo && this.photos.fittingCell(photo, input.photo, column);
    if (make !== 'slug') return make && this.made.cellFor(binding, input, row?.ticket ?? 0);
    const slug = row && this.slugs.make(binding, input, row, verdict);
    return slug && column.valueType.fit(slug);
  }

  /** The earlier date may be one that is made, and may come later among the columns. */
  #checkDates({ field }: Binding, row: NewRow, input: Input, verdict: RowVerdict): void {
    if (!field || !isSet(input.values[field.name])) return;
    const valueOf = (name: string): unknown => {
      const other = row.mapped.bindings.find((each) => each.field?.name === name);
      return input.values[name] ?? (other && this.cellFor(other, input, verdict, row));
    };
    for (const error of brokenRules([field], valueOf)) verdict.reject(error);
  }
}

export function isAnySent({ bindings, children }: MappedTable, values: Values): boolean {
  return (
    bindings.some((binding) => fieldsOf(binding).some(({ name }) => isSet(values[name]))) ||
    children.some((child) => (child.list ? isSet(values[child.list.name]) : isAnySent(child, values)))
  );
}

/** A one-row child is left out only when it would need something and gets nothing. */
function getsRow(child: Child, { values, photo }: Input): boolean {
  if (isAnySent(child, values) || (child.holdsPhoto && photo)) return true;
  return (
    !child.holdsPhoto && !child.bindings.some((binding) => binding.isRequired && !isFilled(binding, values))
  );
}

function rejectAsMissing(
  mapped: MappedTable,
  binding: Binding,
  { values, photo }: Input,
  verdict: RowVerdict,
): void {
  const wantsPhoto = binding.photo !== undefined || binding.lookup?.holdsPhoto;
  // A damaged image has an error of its own.
  if (wantsPhoto && photo && photo.link === undefined) return;
  const [first] = binding.lookup?.match[0]?.fields ?? fieldsOf(binding);
  const label = wantsPhoto ? 'photos' : (first?.label ?? binding.slugOf ?? binding.column.name);
  const needed = wantsPhoto ? `${photo ? 'an uploaded' : 'a'} photo` : `a ${label}`;

  let message = `No product matches this row, so it would be a new one. A new product needs ${needed}.`;
  if (binding.make === 'slug') {
    message = `${binding.slugOf} has no letter or digit to make the column ${binding.column.name} from.`;
  } else if (isLookup(mapped) && !mapped.holdsPhoto) {
    const name =
      describeValues(mapped.match[0]?.fields ?? [], values) || describeValues(mapped.fields, values);
    message = `The ${mapped.label} ${quote(name)} is new, so the row must name its ${label}.`;
  } else if (isChild(mapped) && mapped.list) {
    const item = quote(describeValues(mapped.list.identity, values));
    message = `The product has no entry ${item} in ${mapped.list.label} yet, so the row needs ${needed}.`;
  } else if (isChild(mapped) || isLookup(mapped)) {
    message = `The product needs a new row in ${mapped.table.name}, and that needs ${needed}.`;
  }
  verdict.reject({ field: label, code: 'required', message });
}

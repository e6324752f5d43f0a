import { describeValues, foldedValues, isSet, pathLevels, valueIn } from '../../../mapping/field.js';
import type { Values } from '../../../mapping/field.js';
import type { Binding, Lookup, Match } from '../../../mapping/model.js';
import { fills } from '../../../mapping/rules.js';
import { givenValue } from '../cells.js';
import type { LookupErrors } from './lookup-errors.js';
import type { NewRows } from '../new-rows.js';
import type { Claim, Input, NewRow, RowKey } from '../planned-rows.js';
import { addHolder } from './row-index.js';
import type { Holder, Sought } from './row-index.js';
import type { RowVerdict } from '../row-verdict.js';
import type { StoredFacts } from '../stored-facts.js';

/** Finds the row that a lookup's fields describe, among the stored rows and the planned ones, or plans it. */
export class LookupFinder {
  #levelSearches = new Map<Lookup, Record<'root' | 'below', Claim['search']>>();

  constructor(
    private readonly facts: StoredFacts,
    private readonly newRows: NewRows,
    private readonly errors: LookupErrors,
  ) {}

  /** Null when the input asks for none. Undefined when it says nothing, or is wrong. */
  find(lookup: Lookup, input: Input, verdict: RowVerdict): RowKey | null | undefined {
    if (lookup.holdsPhoto) return this.#photoRow(lookup, input, verdict);
    const { values } = input;
    const key = lookup.keyField && valueIn(values, lookup.keyField.name);
    const isNamed = lookup.fields.some(({ name }) => isSet(values[name]));
    const match = lookup.match.find((each) => fills(each, values));

    if (isSet(key) && !(isNamed && match)) {
      const [holder] = this.facts.indexByKey(lookup).peek([key]);
      return holder?.key ?? this.errors.keyNotFound(lookup, key, verdict);
    }
    if (!isNamed && (key === null || lookup.fields.some(({ name }) => values[name] === null))) return null;
    if (!match) return isNamed ? this.errors.incomplete(lookup, values, verdict) : undefined;
    if (lookup.tree) return this.#inTree(lookup, match, input, verdict);

    const sought = this.soughtBy(match, input, verdict);
    if (!sought) return undefined;
    const index = this.facts.indexFor(lookup, match);
    const holders = index.holdersOf(sought);
    const [holder] = holders.length > 1 ? holders.filter((each) => each.key === key) : holders;
    if (holder) return this.#agreeing(lookup, match, holder, input, verdict);
    if (holders.length > 1) return this.errors.ambiguous(lookup, match, values, holders, verdict);
    if (!lookup.create) return this.errors.notFound(lookup, match, values, verdict);
    return this.#hasRival(lookup, match, input, verdict) ? undefined : this.#create(lookup, input, verdict);
  }

  /** The values of a match's columns, or undefined if the input does not give them all. */
  soughtBy({ bindings }: Match, input: Input, verdict: RowVerdict): Sought[] | undefined {
    const sought = bindings.map((binding) =>
      binding.lookup ? this.find(binding.lookup, input, verdict) : givenValue(binding, input.values),
    );
    return sought.every(isSet) ? sought : undefined;
  }

  #create(lookup: Lookup, input: Input, verdict: RowVerdict): NewRow {
    const row = this.newRows.create(lookup, input, verdict);
    for (const match of lookup.match) {
      const sought = match.bindings.map(({ index }) => row.cells[index] as Sought | undefined);
      if (!sought.every(isSet)) continue;
      const index = this.facts.indexFor(lookup, match);
      addHolder(index.holdersOf(sought), holderOf(row), verdict);
      row.claims.push({ search: index.search, cells: sought });
    }
    return row;
  }

  /** The lookups of a row's own that do not find it must still agree with it: a subcategory has one category. */
  #agreeing(lookup: Lookup, match: Match, holder: Holder, input: Input, verdict: RowVerdict): RowKey {
    for (const binding of lookup.bindings) {
      const nested = binding.lookup;
      if (
        !nested ||
        match.bindings.includes(binding) ||
        !nested.fields.some(({ name }) => isSet(input.values[name]))
      )
        continue;
      const linked = holder.links?.get(binding.column) ?? null;
      const sent = this.find(nested, input, verdict);
      if (isSet(sent) && sent !== linked)
        this.errors.disagrees(lookup, nested, input.values, linked, verdict);
    }
    return holder.key;
  }

  /** Chunks run in any order, so which of two rows describes a new lookup row was settled when they were read. */
  #hasRival(lookup: Lookup, match: Match, { values, rivals }: Input, verdict: RowVerdict): boolean {
    if (!rivals) return false;
    const outside = lookup.bindings.flatMap((binding) =>
      match.bindings.includes(binding) ? [] : (binding.lookup ?? []),
    );
    const nested = outside.find(
      ({ fields }) =>
        fields.some(({ name }) => name in rivals) &&
        foldedValues(fields, rivals) !== foldedValues(fields, values),
    );
    if (nested)
      this.errors.disagreesWithName(lookup, nested, values, describeValues(nested.fields, rivals), verdict);
    return nested !== undefined;
  }

  #photoRow(lookup: Lookup, input: Input, verdict: RowVerdict): RowKey | undefined {
    if (!input.photo) return undefined;
    const { kept } = input.photo;
    if (kept || !lookup.share) return kept?.rowIn(lookup)?.key ?? this.newRows.create(lookup, input, verdict);
    const image = this.facts.images.in(lookup, input.photo);
    if (image.key !== undefined) return image.key;
    const row = this.newRows.create(lookup, input, verdict);
    row.shared = { hash: input.photo.hash, goneKey: image.goneKey };
    verdict.ifRejected(() => (image.key = undefined));
    return (image.key = row);
  }

  /** A path starts at the top. A single name may stand anywhere, if no row at the top has it and one other does. */
  #inTree(lookup: Lookup, match: Match, input: Input, verdict: RowVerdict): RowKey | undefined {
    const { tree } = lookup;
    const [name] = match.bindings;
    if (!tree || !name) return undefined;
    const index = this.facts.indexFor(lookup, match);
    const levels = pathLevels(String(givenValue(name, input.values)));

    let above: RowKey | undefined;
    for (const [depth, level] of levels.entries()) {
      const namesakes = index.holdersOf([level]);
      const isBelow = ({ key, links }: Holder): boolean => {
        const parent = links?.get(tree.parent) ?? null;
        return above === undefined
          ? parent === null || parent === tree.root || parent === key
          : parent === above && key !== above;
      };
      const inPlace = namesakes.filter(isBelow);
      const [holder, another] = inPlace.length === 0 && levels.length === 1 ? namesakes : inPlace;
      if (another)
        return this.errors.ambiguous(
          lookup,
          match,
          input.values,
          inPlace.length > 0 ? inPlace : namesakes,
          verdict,
        );
      if (!holder && !lookup.create) return this.errors.notFound(lookup, match, input.values, verdict);
      if (holder) {
        above = holder.key;
        continue;
      }
      const values = levelValues(lookup, name, level, input.values, depth === levels.length - 1);
      const row = this.newRows.create(lookup, { ...input, values }, verdict);
      row.cells[lookup.columns.indexOf(tree.parent)] = above ?? tree.root;
      const searches = this.#searchesIn(lookup, name, tree);
      row.claims.push(
        above === undefined
          ? { search: searches.root, cells: [level] }
          : { search: searches.below, cells: [level, above] },
      );
      addHolder(namesakes, holderOf(row), verdict);
      above = row;
    }
    return above;
  }

  /** No index can be relied on here: some engines let any number of rows have no parent. */
  #searchesIn(
    lookup: Lookup,
    { column }: Binding,
    { parent, root }: NonNullable<Lookup['tree']>,
  ): Record<'root' | 'below', Claim['search']> {
    const { table, where } = lookup;
    const searches = this.#levelSearches.get(lookup) ?? {
      root: { table, where: [...where, { column: parent, value: root }], by: [column] },
      below: { table, where, by: [column, parent] },
    };
    this.#levelSearches.set(lookup, searches);
    return searches;
  }
}

function holderOf(row: NewRow): Holder {
  const links = row.mapped.columns.map(
    (column, at) => [column, (row.cells[at] ?? null) as RowKey | null] as const,
  );
  return { key: row, links: new Map(links) };
}

/** The lookup's other fields describe the last level. Those above get only what they cannot do without. */
function levelValues(
  { bindings }: Lookup,
  name: Binding,
  level: string,
  values: Values,
  isLast: boolean,
): Values {
  const optional = isLast
    ? []
    : bindings.flatMap(({ field, isRequired }) => (field && !isRequired ? field.name : []));
  return {
    ...values,
    ...Object.fromEntries(optional.map((each) => [each, undefined])),
    [name.field?.name ?? '']: level,
  };
}

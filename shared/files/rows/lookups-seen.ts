import { foldedValues, isSet, itemsIn, pathLevels, valueIn } from '../../mapping/field.js';
import type { Field, FieldScope, Values } from '../../mapping/field.js';
import { isLookup, lookupsOf, tablesFrom } from '../../mapping/model.js';
import type { Model } from '../../mapping/model.js';
import type { Row } from '../../mapping/row.js';
import { sentValue } from '../../mapping/rules.js';

const maxRemembered = 100_000;

/** A lookup that is found by some fields, and placed by others: a subcategory, and its category. */
interface Placed {
  naming: Field[];
  placing: Field[];
  firstPlaces: Map<string, Values>;
}

interface TreeNames {
  alone: Set<string>;
  belowOthers: Set<string>;
}

/** Notes how an upload's rows describe the rows of lookups, where what one row creates matters to another. */
export class LookupsSeen {
  needsOrder: boolean;
  #placed: Placed[];
  #trees = new Map<Field, TreeNames>();
  #hasTrees: boolean;

  constructor(private readonly model: Model) {
    const { product } = model;
    const lookups = tablesFrom(product).filter(isLookup);
    this.needsOrder = lookups.some(({ table }) => table === product.table);
    this.#hasTrees = lookups.some(({ tree, create }) => tree && create);
    this.#placed = lookupsOf(product).flatMap(({ match: [match], bindings, create }) => {
      const placing = bindings.flatMap((binding) =>
        match?.bindings.includes(binding) ? [] : (binding.lookup?.fields ?? []),
      );
      return match && create && placing.length > 0
        ? { naming: match.fields, placing, firstPlaces: new Map<string, Values>() }
        : [];
    });
  }

  note(row: Row): void {
    for (const placed of this.#placed) notePlace(placed, row);
    if (this.#hasTrees && !this.needsOrder) this.#notePaths(this.model, row.values);
  }

  /** A name alone means a row at the top, unless another row has put that name further down. */
  #notePaths({ fields, lists }: FieldScope, values: Values): void {
    for (const field of fields.values()) {
      const path = field.isPath && valueIn(values, field.name);
      if (typeof path !== 'string') continue;
      const names = this.#trees.get(field) ?? { alone: new Set(), belowOthers: new Set() };
      this.#trees.set(field, names);
      const levels = pathLevels(path).map((level) => field.type.fold(level));
      const [own, other] =
        levels.length === 1 ? [names.alone, names.belowOthers] : [names.belowOthers, names.alone];
      for (const name of levels.length === 1 ? levels : levels.slice(1)) own.add(name);
      this.needsOrder ||= own.size > maxRemembered || levels.some((name) => own.has(name) && other.has(name));
    }
    for (const list of lists.values())
      for (const item of itemsIn(values, list.name) ?? []) this.#notePaths(list, item);
  }
}

function notePlace({ naming, placing, firstPlaces }: Placed, row: Row): void {
  const { values } = row;
  if (!placing.some(({ name }) => isSet(values[name]))) return;
  const key = naming.map((field) => field.type.fold(sentValue(field, values) ?? '')).join('\0');
  const first = firstPlaces.get(key);
  if (first && foldedValues(placing, first) !== foldedValues(placing, values))
    row.rivals = { ...row.rivals, ...first };
  if (!first && firstPlaces.size < maxRemembered)
    firstPlaces.set(key, Object.fromEntries(placing.map(({ name }) => [name, values[name]])));
}

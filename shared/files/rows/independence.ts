import { isSet, itemsIn, valueIn } from '../../mapping/field.js';
import type { Field, FieldScope, Values } from '../../mapping/field.js';
import { isLiveTable } from '../../mapping/live-table.js';
import { fieldsOf, isChild, lookupsOf, ownedTables } from '../../mapping/model.js';
import type { Binding, Lookup, MappedTable, Match, Model } from '../../mapping/model.js';
import type { Row } from '../../mapping/row.js';
import { findsProduct } from '../../mapping/rules.js';
import { hasOwnAsciiRules } from '../../values/collations.js';
import { isAscii } from '../../values/fold.js';

/** What rows that find their products in one way could compete for. */
interface Contest {
  foundBy: Match;
  contested: Set<Field | undefined>;
  hasContestedPhotos: boolean;
}

/** Its row can be described in several ways, so one input row may rely on what another has created. */
function hasDetails({ create, bindings, match }: Lookup): boolean {
  const isNaming = (binding: Binding): boolean =>
    match.length === 1 && Boolean(match[0]?.bindings.includes(binding));
  return bindings.some(
    (binding) =>
      (create && fieldsOf(binding).length > 0 && !isNaming(binding)) ||
      (binding.lookup !== undefined && hasDetails(binding.lookup)),
  );
}

/** The columns in which one product can hold a value that another wants. Those that find the products never change. */
function contestedIn(mapped: MappedTable, { snapshot }: Model, foundBy: Match): Binding[] {
  const live = snapshot.live.tables.find((table) => isLiveTable(table, mapped.table));
  // An index that has these columns keeps only one product's own rows apart.
  const own = isChild(mapped) ? [mapped.via] : foundBy.bindings.map(({ column }) => column);
  const indexes = [...(live?.unique ?? []), ...(live?.partlyUnique ?? [])];
  const shared = indexes.filter((names) => !own.every(({ name }) => names.includes(name))).flat();
  const matching = isChild(mapped) ? [] : mapped.match.flatMap(({ bindings }) => bindings);
  const detailed = lookupsOf(mapped).filter(hasDetails);
  return mapped.bindings.filter(
    (binding) =>
      !foundBy.bindings.includes(binding) &&
      (shared.includes(binding.column.name) ||
        matching.includes(binding) ||
        detailed.some((lookup) => lookup === binding.lookup)),
  );
}

function sendsAny(
  { fields, lists }: FieldScope,
  values: Values,
  wanted: ReadonlySet<Field | undefined>,
): boolean {
  return Object.keys(values).some((name) => {
    const list = lists.get(name);
    if (!list) return wanted.has(fields.get(name));
    return itemsIn(values, name)?.some((item) => sendsAny(list, item, wanted));
  });
}

/** Only then do values that differ for us certainly differ for the database, and so find different products. */
function isPlain({ bindings, fields }: Match, values: Values): boolean {
  return (
    bindings.every(({ lookup, column }) => !lookup && !hasOwnAsciiRules(column.collation)) &&
    fields.every(({ name }) => isSet(values[name]) && isAscii(String(valueIn(values, name))))
  );
}

/** Watches the rows of an upsert for ways in which one can bear on another, such as taking the name that it gives up. */
export class Independence {
  /** No two rows can find the same product, but for the further rows of one. */
  findsEachOnce = true;
  #isContested = false;
  #first?: Contest;

  constructor(private readonly model: Model) {}

  /** The rows give the same results in any order. */
  get holds(): boolean {
    return this.findsEachOnce && !this.#isContested;
  }

  note({ values, photos, formerly }: Row): void {
    if (!this.findsEachOnce) return;
    const match = this.model.product.match.find((each) => findsProduct(each, values));
    if (!match) return void (this.findsEachOnce = false);
    const { foundBy, contested, hasContestedPhotos } = (this.#first ??= this.#contestedWith(match));
    this.findsEachOnce = match === foundBy && !formerly && isPlain(match, values);
    this.#isContested ||=
      sendsAny(this.model, values, contested) || (photos !== undefined && hasContestedPhotos);
  }

  #contestedWith(foundBy: Match): Contest {
    const bindings = ownedTables(this.model.product).flatMap((mapped) =>
      contestedIn(mapped, this.model, foundBy),
    );
    const fields = bindings.flatMap(fieldsOf);
    // A field that is left out can take another's value.
    const standIns = fields.flatMap(({ words }) => this.model.fields.get(words.orElse ?? '') ?? []);
    return {
      foundBy,
      contested: new Set([...fields, ...standIns]),
      hasContestedPhotos: bindings.some(({ photo, lookup }) => photo ?? lookup?.holdsPhoto),
    };
  }
}

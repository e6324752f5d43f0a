import type { ChildWords, ColumnWords } from '../file-schema.js';
import type { LiveColumn, LiveTable } from '../live-table.js';
import { isAuthor, isFlag, isModifiedTime, isPosition, isRowGuid } from './bookkeeping.js';
import { hasOneRow, headOf, otherReferences } from './child-site.js';
import type { ChildSite } from './child-site.js';
import { holdsText, isInForeignKey, isRequired, keyOf, kindOf, writableColumns } from './column-kinds.js';
import { FieldScope, ownName } from './field-scope.js';
import { mapInputColumns } from './input-columns.js';
import { planLookup } from './lookup-plan.js';
import { isFoundByNumber, lookupWords, roleOf } from './lookups.js';
import { itemMatch } from './match.js';
import { addedName, isNamedAfter, nounsOf } from './nouns.js';
import { fillUnattended } from './unattended-columns.js';
import { createdWords, locationWords, nameWords, stockWords, translationWords } from './vocabulary.js';
import { knownStockFields, quantityColumn } from './well-known.js';
import { camelCase, plain, plural, wordsOf } from './words.js';

/** A quantity at a place. Order lines have the same shape, so a name must say that this is stock. */
export function stockChild(site: ChildSite): ChildWords | undefined {
  const { root, table, via } = site;
  if (!quantityColumn(table) || hasOneRow(site)) return undefined;
  const references = otherReferences(site);
  const saysStock = stockWords.appearWithin(addedName(table, root));
  const isPlace = (name: string): boolean => locationWords.appearWithin(name);
  const location =
    references.find(({ column, target }) => isPlace(column.name) || isPlace(addedName(target, root)))
      ?.column ??
    table.columns.find((column) => column !== via && holdsText(column) && isPlace(column.name)) ??
    (saysStock && references.length === 1 ? references[0]?.column : undefined);
  const isKeyedByPlace = table.unique.some(
    (key) => key.length === 2 && key.includes(via.name) && key.includes(location?.name ?? ''),
  );
  if (!location || !(saysStock || isKeyedByPlace || isPlace(addedName(table, root)))) return undefined;

  const known = knownStockFields(table).set(location, 'location');
  // The item's well-known names come before a column that happens to have one of them.
  const scope = new FieldScope(
    table.columns.filter(({ name }) => ![...known.values()].includes(plain(name))),
  );
  const columns = mapInputColumns({ ...site, scope, known, skipped: [via] });
  const keys = itemMatch(table, via.name, columns)?.filter((key) => [key].flat().includes(location.name));
  return { ...headOf(site), each: 'inventory', match: keys?.length ? keys : [location.name], columns };
}

/** A row that says no more than that the product has a tag, a category or a barcode. The item is that one text. */
export function simpleListChild(site: ChildSite): ChildWords | undefined {
  const { schema, root, table, via, scope } = site;
  const [item, ...more] = writableColumns(table).filter(
    (column) => column !== via && !isBookkeeping(site, column),
  );
  if (!item || more.length > 0 || hasOneRow(site)) return undefined;
  const { columns, missing } = fillUnattended(schema, table, [via, item]);
  if (missing.length > 0) return undefined;
  for (const { name } of writableColumns(table).filter((column) => isListPosition(table, column))) {
    columns[name] = { make: 'position' };
  }
  const list = (each: string, words: string | ColumnWords): ChildWords => ({
    ...headOf(site),
    each,
    replace: true,
    columns: { [item.name]: words, ...columns },
  });

  const reference = schema.referenceIn(table, item);
  if (!reference) {
    if (!isNamedAfter(table, root) && !isListOfItsName(table, item)) return undefined;
    return list(holdsText(item) ? takeListName(site) : scope.take([plural(ownName(item))]), '.');
  }
  const plan = planLookup(schema, reference.target, [root, table], { mayNest: false, hasOneField: true });
  if (isFoundByNumber(plan) && !isNamedAfter(table, root)) return undefined;
  const role = roleOf(root, item, reference.target);
  const name = isFoundByNumber(plan) ? camelCase([...role, 'ids']) : plural(camelCase(role));
  const lookup = lookupWords({ schema, scope, owner: table, column: item }, plan, '.');
  return list(scope.take([name, `${name}List`]), { lookup });
}

/** A small table that is named after the product, such as its attributes or translations. */
export function objectListChild(site: ChildSite): ChildWords | undefined {
  const { root, table, via } = site;
  if (hasOneRow(site) || !(isNamedAfter(table, root) || translationWords.appearIn(table.name)))
    return undefined;
  if (table.columns.some((column) => isRequired(column) && kindOf(column) === 'unsupported'))
    return undefined;
  const columns = mapInputColumns({
    ...site,
    scope: new FieldScope(table.columns),
    known: new Map(),
    skipped: [via],
  });
  if (writableColumns(table).every((column) => column === via || isBookkeeping(site, column)))
    return undefined;
  const match = itemMatch(table, via.name, columns);
  return { ...headOf(site), each: takeListName(site), ...(match ? { match } : { replace: true }), columns };
}

/** As `barcodes` with its column `barcode`, or `tags` with `name`. */
function isListOfItsName(table: LiveTable, item: LiveColumn): boolean {
  return holdsText(item) && (nounsOf(table).includes(plain(item.name)) || nameWords.has(item.name));
}

function isListPosition(table: LiveTable, column: LiveColumn): boolean {
  return isPosition(column) && column !== keyOf(table) && !isInForeignKey(table, column);
}

function isBookkeeping({ schema, table }: ChildSite, column: LiveColumn): boolean {
  if (isAuthor(column)) return true;
  if (schema.referenceIn(table, column) || isInForeignKey(table, column)) return false;
  const isOwnKey = column === keyOf(table) && !holdsText(column);
  const isTime = isModifiedTime(column) || createdWords.appearIn(column.name);
  return isOwnKey || isTime || isFlag(column) || isPosition(column) || isRowGuid(table, column);
}

function takeListName({ root, table, scope }: ChildSite): string {
  const added = camelCase(wordsOf(addedName(table, root)));
  return scope.take([plural(added), camelCase([...wordsOf(table.name), 'list'])]);
}

import type { ChildWords, Constant } from '../file-schema.js';
import type { LiveColumn } from '../live-table.js';
import { hasOneRow, headOf } from './child-site.js';
import type { ChildSite } from './child-site.js';
import { holdsText, isNumeric, writableColumns } from './column-kinds.js';
import { guessDefault, mapInputColumns } from './input-columns.js';
import { addedName, isNamedAfter } from './nouns.js';
import { fillUnattended } from './unattended-columns.js';
import { languageWords, stockWords } from './vocabulary.js';
import { knownExtensionFields, knownProductFields } from './well-known.js';
import { plain } from './words.js';

/** One row that holds more of the product. A subtype such as `Book` is not for every product, and is named otherwise. */
export function extensionChild(site: ChildSite): ChildWords | undefined {
  const { root, table, via } = site;
  if (!hasOneRow(site) || !(isNamedAfter(table, root) || stockWords.appearWithin(addedName(table, root))))
    return undefined;
  // A table that only repeats columns is a copy for searching, which a trigger fills.
  const rootNames = root.columns.map(({ name }) => plain(name));
  const isCopy = writableColumns(table).every(
    (column) => column === via || rootNames.includes(plain(column.name)),
  );
  return isCopy ? undefined : oneRow(site, [via]);
}

/** Where a product has its name only in translations, one language stands in for the missing columns. */
export function translatedChild(site: ChildSite): ChildWords | undefined {
  const { root, table, via, scope } = site;
  const language = table.columns.find(
    (column) => languageWords.appearIn(column.name) && (isNumeric(column) || holdsText(column)),
  );
  const isNamed = (fields: Map<LiveColumn, string>): boolean => [...fields.values()].includes('name');
  if (!language || !scope.isFree('name') || isNamed(knownProductFields(root))) return undefined;
  if (!isNamed(knownExtensionFields(table))) return undefined;

  const key = table.unique.find((names) => names.includes(via.name) && names.includes(language.name)) ?? [];
  const scoping = table.columns.filter(
    (column) => column === language || (column !== via && key.includes(column.name)),
  );
  if (!scoping.every((column) => column === language || isNumeric(column))) return undefined;
  const where = scoping.map((column): [string, Constant] => [column.name, isNumeric(column) ? 1 : 'en']);
  const child = oneRow(site, [via, ...scoping]);
  return child && { ...headOf(site), where: Object.fromEntries(where), columns: child.columns };
}

function oneRow(site: ChildSite, skipped: LiveColumn[]): ChildWords | undefined {
  const known = knownExtensionFields(site.table);
  const input = { ...site, known, skipped, isExtension: true };
  const isNewName = (column: LiveColumn): boolean =>
    known.get(column) === 'name' && site.scope.isFree('name');
  const { missing } = fillUnattended(site.schema, site.table, skipped, 'name');
  if (missing.some((column) => !isNewName(column) && guessDefault(input, column) === undefined))
    return undefined;
  return { ...headOf(site), columns: mapInputColumns(input) };
}

import type { RowReader } from '../../../database/reading.js';
import { describeValues, pathLevels } from '../../../mapping/field.js';
import type { Values } from '../../../mapping/field.js';
import type { Column, Lookup, Match } from '../../../mapping/model.js';
import type { Remark } from '../../../mapping/row.js';
import { isFilled, sentValue } from '../../../mapping/rules.js';
import { quote, quoteAll } from '../../../problem.js';
import { RowTreeReader, runSteps } from '../../../products/stored-rows.js';
import type { Step, StoredRow } from '../../../products/stored-rows.js';
import { gatherValues } from '../../../products/stored-values.js';
import { nearest } from '../../../values/nearest.js';
import type { Id, Value } from '../../../values/value-type.js';
import { NewRow } from '../planned-rows.js';
import type { RowKey } from '../planned-rows.js';
import type { Holder } from './row-index.js';
import type { RowVerdict } from '../row-verdict.js';

/** Comparing costs time for each pair, so a chunk gets suggestions for so many names, out of so many. */
const maxNamesExplained = 100;
const maxNamesCompared = 5000;
const namesSuggested = 5;

function labelOf({ match, label }: Lookup): string {
  return match[0]?.fields[0]?.label ?? label;
}

function sentName({ fields }: Match, values: Values): string {
  return fields.flatMap((field) => sentValue(field, values) ?? field.words.default ?? []).join(', ');
}

function entry<Key, Item>(map: Map<Key, Item>, key: Key, make: () => Item): Item {
  const item = map.get(key) ?? make();
  map.set(key, item);
  return item;
}

export function describeKeys(keys: RowKey[]): string {
  const names = keys.map((key) => (key instanceof NewRow ? 'one that this import adds' : String(key)));
  const shown = names.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).slice(0, 5);
  return `${shown.slice(0, -1).join(', ')} and ${keys.length > 5 ? 'more' : shown.at(-1)}`;
}

/**
 * Rejects rows whose lookups fail. Some messages need names from the database, which would be a waste to read for
 * every chunk. `complete` reads them afterwards, and finishes those messages.
 */
export class LookupErrors {
  #unknownNames = new Map<Lookup, Map<string, Remark[]>>();
  #unnamedKeys = new Map<Lookup, Map<Id, ((name: string) => void)[]>>();

  notFound(lookup: Lookup, match: Match, values: Values, verdict: RowVerdict): undefined {
    const [label, name] = [match.fields[0]?.label ?? labelOf(lookup), sentName(match, values)];
    const error = {
      field: label,
      code: lookup.notFoundCode,
      message: `${label} ${quote(name)} is not in ${lookup.table.name}.`,
    };
    verdict.reject(error);
    const names = entry(this.#unknownNames, lookup, () => new Map<string, Remark[]>());
    const last = lookup.tree ? (pathLevels(name).at(-1) ?? name) : name;
    if (names.has(last) || names.size < maxNamesExplained) entry(names, last, () => []).push(error);
  }

  keyNotFound({ keyField, table, notFoundCode }: Lookup, key: Value, verdict: RowVerdict): undefined {
    const field = keyField?.label ?? null;
    verdict.reject({
      field,
      code: notFoundCode,
      message: `${field} ${quote(String(key))} is not a key of ${table.name}.`,
    });
  }

  incomplete(lookup: Lookup, values: Values, verdict: RowVerdict): undefined {
    const missing = lookup.match[0]?.bindings.find((binding) => !isFilled(binding, values));
    const field = missing?.lookup ? labelOf(missing.lookup) : (missing?.field?.label ?? null);
    const message = `${quote(describeValues(lookup.fields, values))} is not enough to find a row of ${lookup.table.name}. Send its ${field} too.`;
    verdict.reject({ field, code: 'required', message });
  }

  ambiguous(lookup: Lookup, match: Match, values: Values, holders: Holder[], verdict: RowVerdict): undefined {
    const [field, keys] = [labelOf(lookup), describeKeys(holders.map(({ key }) => key))];
    const remedy = lookup.tree ? 'Send its whole path, or rename one.' : 'Rename or remove one.';
    const message = `${field} ${quote(sentName(match, values))} matches the rows ${keys} of ${lookup.table.name}. ${remedy}`;
    verdict.reject({ field, code: 'ambiguous', message });
  }

  disagrees(
    lookup: Lookup,
    nested: Lookup,
    values: Values,
    linked: RowKey | null,
    verdict: RowVerdict,
  ): void {
    if (linked instanceof NewRow || linked === null) {
      const cells = linked?.mapped.match[0]?.bindings.map(({ index }) => linked.cells[index]) ?? [];
      const name = cells.filter((cell) => typeof cell !== 'object').join(', ');
      return void this.disagreesWithName(lookup, nested, values, name, verdict);
    }
    const error = this.disagreesWithName(lookup, nested, values, String(linked), verdict);
    const waiting = entry(this.#unnamedKeys, nested, () => new Map<Id, ((name: string) => void)[]>());
    entry(waiting, linked, () => []).push(
      (name) => (error.message = disagreement(lookup, nested, values, name)),
    );
  }

  disagreesWithName(
    lookup: Lookup,
    nested: Lookup,
    values: Values,
    name: string,
    verdict: RowVerdict,
  ): Remark {
    const error = {
      field: labelOf(lookup),
      code: `wrong_${nested.label}`,
      message: disagreement(lookup, nested, values, name),
    };
    verdict.reject(error);
    return error;
  }

  async complete(reader: RowReader): Promise<void> {
    const named: [Lookup, StoredRow | undefined, ((name: string) => void)[] | undefined][] = [];
    const naming = [...this.#unnamedKeys].flatMap(([lookup, waiting]) => {
      const keys = [...waiting.keys()];
      return new RowTreeReader().byKey(lookup, keys, (rows) =>
        keys.forEach((key, at) => named.push([lookup, rows[at], waiting.get(key)])),
      );
    });
    await runSteps(reader, [
      ...naming,
      ...[...this.#unknownNames].flatMap(([lookup, names]) => suggest(lookup, names)),
    ]);
    for (const [{ fields }, row, listeners = []] of named) {
      if (row) for (const listener of listeners) listener(describeValues(fields, gatherValues(row, {})));
    }
  }
}

function disagreement(lookup: Lookup, nested: Lookup, values: Values, stored: string): string {
  const [own] = lookup.match;
  const name = quote(own ? sentName(own, values) : '');
  const sent = quote(describeValues(nested.fields, values));
  return (
    `The ${lookup.label} ${name} belongs to ${stored ? quote(stored) : `no ${nested.label}`}, not ${sent}. ` +
    `Its name alone finds it, so one under another ${nested.label} needs another name.`
  );
}

function suggest({ table, where, match }: Lookup, unknown: Map<string, Remark[]>): Step[] {
  const column: Column | undefined = match[0]?.bindings.find(({ field }) => field)?.column;
  if (!column) return [];
  const take: Step['take'] = ({ rows }) => {
    const names = [...new Set(rows.flatMap(({ cells }) => cells[0]?.trim() ?? []))];
    for (const [name, errors] of unknown) {
      const near = nearest(name, names, namesSuggested);
      const hint = near.length > 0 ? ` The nearest are ${quoteAll(near)}.` : ' That table is empty.';
      for (const error of errors) error.message += hint;
    }
  };
  return [
    { find: { table, where, by: [], wanted: [], select: [{ column }], limit: maxNamesCompared }, take },
  ];
}

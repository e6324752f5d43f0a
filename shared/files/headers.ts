import type { Field, FieldScope, ListField } from '../mapping/field.js';
import { priceFields, synonymsOf, unitFields } from '../mapping/known-fields.js';
import { tablesFrom } from '../mapping/model.js';
import type { Model } from '../mapping/model.js';
import { textType } from '../values/kinds/text.js';
import { sizeUnits, weightUnits } from '../values/units.js';

export interface HeaderMatch {
  field: string;
  /** Lower is better. */
  rank: number;
  unit?: string;
}

export const rank = { mapped: 0, ownName: 10, column: 12, farColumn: 15, alias: 20, hint: 30, decorated: 1 };

function rowField(name: string, maxLength: number): Field {
  const type = textType({ maxLength, fold: String });
  const traits = { isPath: false, isInputOnly: true, isAlwaysSet: false };
  return { name, label: name, type, otherTypes: [], sqlType: '', words: {}, columnNames: [], ...traits };
}

/** Fields about the row rather than values of the product. */
export const refField = rowField('ref', 200);
export const versionField = rowField('version', 64);

export function squash(header: string): string {
  return header
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

const bracketed = /[([]([^()[\]]*)[)\]]/g;
const trailingUnit = /[\s_/-]+(?:in[\s_]+)?([a-z]+)$|(?<=[a-z])([A-Z][A-Za-z]*)$/;

/** "Price (cents)" is not a price, and "Price (old)" is not today's. */
const changesTheMeaning = /cents?\b|pence|thousand|000|%|\b(old|previous|id)\b/i;

/** A name that a header can have: a field, a list or the photos. */
interface Target {
  name: string;
  field?: Field;
  /** Columns that mean it, with how many tables they lie from the scope's own. */
  columns: Field['columnNames'];
  hints?: string[];
}

/** Tells which field a header means. */
export class Headers {
  readonly names: string[];
  #fields = new Map<string, Field>();
  #exact = new Map<string, HeaderMatch>();
  #squashed = new Map<string, HeaderMatch>();

  /** Where two targets answer to one header, the better claim is the one that is made later. */
  constructor(targets: Target[]) {
    this.names = targets.map(({ name }) => name);
    const claimAll = (strength: number, headersOf: (target: Target) => string[] | undefined): void => {
      for (const target of targets.toReversed())
        for (const header of headersOf(target) ?? [])
          this.#claim(header, { field: target.name, rank: strength });
    };
    const far = targets.flatMap(({ columns }) =>
      columns.filter(({ distance }) => distance > 0).map(({ name }) => squash(name)),
    );
    const isOnlyOne = (name: string): boolean => far.indexOf(squash(name)) === far.lastIndexOf(squash(name));

    claimAll(rank.hint, ({ name, hints = [] }) => [...(synonymsOf(name).hints ?? []), ...hints]);
    claimAll(rank.alias, ({ name }) => synonymsOf(name).aliases);
    if (this.names.includes('weight') && this.names.includes('weightUnit'))
      this.#claim('variant grams', { field: 'weight', rank: rank.alias, unit: 'G' });
    claimAll(rank.farColumn, ({ columns }) =>
      columns.flatMap(({ name, distance }) => (distance > 0 && isOnlyOne(name) ? name : [])),
    );
    claimAll(rank.ownName, ({ name, field }) => (field === refField || field === versionField ? [name] : []));
    claimAll(rank.column, ({ columns }) =>
      columns.flatMap(({ name, distance }) => (distance === 0 ? name : [])),
    );
    claimAll(rank.column, ({ field }) => field?.words.aliases);
    claimAll(rank.ownName, ({ name, field }) => (field === refField || field === versionField ? [] : [name]));
    for (const { name, field } of targets) if (field) this.#fields.set(name, field);
  }

  #claim(header: string, match: HeaderMatch): void {
    if (squash(header) !== '') this.#squashed.set(squash(header), match);
    if (match.rank <= rank.column) this.#exact.set(header, match);
  }

  fieldOf(name: string | null | undefined): Field | undefined {
    return this.#fields.get(name ?? '');
  }

  /** For the `map` option, which may also name a field by its column. */
  named(text: string): string | undefined {
    const match = this.#exact.get(text) ?? this.#squashed.get(squash(text));
    return (
      this.names.find((name) => name.toLowerCase() === text.toLowerCase()) ??
      (match && match.rank <= rank.farColumn ? match.field : undefined)
    );
  }

  recognise(written: string): HeaderMatch | undefined {
    const exact = this.#exact.get(written);
    // Full-width brackets and letters become the plain ones.
    const header = written.normalize('NFKC');
    if (exact || header.length > 200 || header.includes('%')) return exact;
    const plain = this.#squashed.get(squash(header));
    if (plain) return plain;

    const bare = header.replace(bracketed, '').replace(/[\s*:]+$/, '');
    const notes = [...header.matchAll(bracketed)].map((match) => match[1] ?? '');
    if (notes.some((note) => changesTheMeaning.test(note))) return undefined;
    const decorated = this.#squashed.get(squash(bare));
    if (decorated) {
      const unit = notes.map((note) => unitOf(decorated.field, note.replace(/^in /i, ''))).find(Boolean);
      return { ...decorated, rank: decorated.rank + rank.decorated, unit };
    }

    const suffix = trailingUnit.exec(bare) ?? trailingUnit.exec(bare.toLowerCase());
    const stem = suffix && this.#squashed.get(squash(bare.slice(0, suffix.index)));
    if (!stem) return undefined;
    const word = suffix[1] ?? suffix[2] ?? '';
    const unit = unitOf(stem.field, word);
    const isCurrency = priceFields.includes(stem.field) && /^(usd|eur|gbp|chf|cad|aud)$/i.test(word);
    return unit || isCurrency ? { ...stem, rank: stem.rank + rank.decorated, unit } : undefined;
  }
}

export function unitOf(field: string, word: string): string | undefined {
  const units = Object.hasOwn(unitFields, field) ? (field === 'weight' ? weightUnits : sizeUnits) : {};
  return Object.hasOwn(units, squash(word)) ? units[squash(word)] : undefined;
}

/** One table further from the product than from its own list. */
function asFlat(field: Field): Target {
  const columns = field.columnNames.map(({ name, distance }) => ({ name, distance: distance + 1 }));
  return { name: field.label, field, columns };
}

function productTargets(model: Model): Target[] {
  const lists = [...model.lists.values()];
  const photoColumns = (part: string): string[] =>
    tablesFrom(model.product).flatMap(({ bindings }) =>
      bindings.flatMap(({ photo, column }) => (photo === part ? column.name : [])),
    );
  const photos = {
    name: 'photos',
    columns: photoColumns('url').map((name) => ({ name, distance: 1 })),
    hints: photoColumns('fileName'),
  };
  return [
    ...[...model.fields.values()].map((field) => ({ name: field.label, field, columns: field.columnNames })),
    ...lists.flatMap(({ fields }) => [...fields.values()].map(asFlat)),
    ...(model.photos ? [photos] : []),
    ...lists.flatMap(({ label, scalar }) => (scalar ? [] : { name: label, columns: [] })),
    ...[refField, versionField].map((field) => ({ name: field.name, field, columns: [] })),
  ];
}

/** The columns of an item's lookups are left out: the `name` of a stock item need not be its location's. */
function itemTargets({ fields, lists }: ListField): Target[] {
  const ownColumns = ({ columnNames }: Field): Target['columns'] =>
    columnNames.filter(({ distance }) => distance === 0);
  return [
    ...[...fields.values()].map((field) => ({ name: field.name, field, columns: ownColumns(field) })),
    ...[...lists.keys()].map((name) => ({ name, columns: [] })),
  ];
}

const made = new WeakMap<FieldScope, Headers>();

/** Those of a product's row, or the keys of an item of a list. */
export function headersOf(scope: Model | ListField): Headers {
  const headers =
    made.get(scope) ?? new Headers('product' in scope ? productTargets(scope) : itemTargets(scope));
  made.set(scope, headers);
  return headers;
}

import type { Field } from '../mapping/field.js';
import { priceFields, synonymsOf, unitFields } from '../mapping/known-fields.js';
import { weakerSynonymsOf } from '../mapping/weaker-synonyms.js';
import { textType } from '../values/kinds/text.js';
import { sizeUnits, weightUnits } from '../values/units.js';
import { asNthColumn, speaksOfTax, withoutTaxWords } from './header-words.js';

export interface HeaderMatch {
  field: string;
  /** Lower is better. */
  rank: number;
  unit?: string;
  /** Its place among several columns that fill one list. */
  nth?: number;
  /** A price that says whether it includes tax. */
  isQualified?: boolean;
}

export const rank = {
  mapped: 0,
  ownName: 10,
  column: 12,
  farColumn: 15,
  shop: 18,
  alias: 20,
  hint: 30,
  weakerAlias: 40,
  weakerHint: 50,
  qualified: 60,
  decorated: 1,
};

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
const trailingUnit = /[\s_/-]+(?:(?:in|en|em)[\s_]+)?([a-z]+)$|(?<=[a-z])([A-Z][A-Za-z]*)$/;

const currencyCode = /(?<![a-z])(usd|eur|gbp|chf|cad|aud)$/i;

/** "Price (cents)" is not a price, and "Price (old)" is not today's. */
const changesTheMeaning = /cents?\b|pence|thousand|000|%|\b(old|previous|id)\b/i;

/** A name that a header can have: a field, a list or the photos. */
export interface Target {
  name: string;
  field?: Field;
  /** Columns that mean it, with how many tables they lie from the scope's own. */
  columns: Field['columnNames'];
  hints?: string[];
  /** What a column gives a list: whole items, or one part of an item. */
  inList?: 'items' | 'identity' | 'detail';
}

/** Tells which field a header means. */
export class Headers {
  readonly names: string[];
  #fields = new Map<string, Field>();
  #inList = new Map<string, Target['inList']>();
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

    claimAll(rank.weakerHint, ({ name }) => weakerSynonymsOf(name).hints);
    claimAll(rank.weakerAlias, ({ name }) => weakerSynonymsOf(name).aliases);
    claimAll(rank.hint, ({ name, hints = [] }) => [...(synonymsOf(name).hints ?? []), ...hints]);
    claimAll(rank.alias, ({ name }) => synonymsOf(name).aliases);
    if (this.names.includes('weight') && this.names.includes('weightUnit'))
      for (const header of ['variant grams', 'weight value (grams)'])
        this.#claim(header, { field: 'weight', rank: rank.alias, unit: 'G' });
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
    for (const { name, inList } of targets) if (inList) this.#inList.set(name, inList);
  }

  #claim(header: string, match: HeaderMatch): void {
    if (squash(header) !== '') this.#squashed.set(squash(header), match);
    if (match.rank <= rank.column) this.#exact.set(header, match);
  }

  fieldOf(name: string | null | undefined): Field | undefined {
    return this.#fields.get(name ?? '');
  }

  inList(name: string): Target['inList'] {
    return this.#inList.get(name);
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
    if (exact || header.length > 200) return exact;
    if (header.includes('%')) return /\d ?%/.test(header) ? this.#asQualifiedPrice(header) : undefined;
    return this.#byName(header) ?? this.#asQualifiedPrice(header) ?? this.#asNthColumn(header);
  }

  #byName(header: string): HeaderMatch | undefined {
    const plain = this.#squashed.get(squash(header));
    if (plain) return plain;

    const bare = header.replace(bracketed, '').replace(/[\s*:]+$/, '');
    const notes = [...header.matchAll(bracketed)].map((match) => match[1] ?? '');
    if (notes.some((note) => changesTheMeaning.test(note))) return undefined;
    const decorated = this.#squashed.get(squash(bare));
    if (decorated) {
      const unit = notes
        .map((note) => unitOf(decorated.field, note.replace(/^(in|en|em) /i, '')))
        .find(Boolean);
      const isQualified = priceFields.includes(decorated.field) && notes.map(squash).some(speaksOfTax);
      const nth = this.inList(decorated.field) && notes.find((note) => /^\d+$/.test(note));
      return {
        ...decorated,
        rank: decorated.rank + rank.decorated,
        unit,
        isQualified,
        nth: nth ? Number(nth) : undefined,
      };
    }

    const suffix = trailingUnit.exec(bare) ?? trailingUnit.exec(bare.toLowerCase());
    const stem = suffix && this.#squashed.get(squash(bare.slice(0, suffix.index)));
    if (!stem) return undefined;
    const word = suffix[1] ?? suffix[2] ?? '';
    const unit = unitOf(stem.field, word);
    const isCurrency = priceFields.includes(stem.field) && currencyCode.test(word);
    return unit || isCurrency ? { ...stem, rank: stem.rank + rank.decorated, unit } : undefined;
  }

  #asQualifiedPrice(header: string): HeaderMatch | undefined {
    const withoutRate = header.replace(/[\d.,]+ ?%/, '');
    if (changesTheMeaning.test(withoutRate)) return undefined;
    const spellings = [
      withoutRate,
      withoutRate.replace(bracketed, ''),
      withoutRate.replace(currencyCode, ''),
    ];
    const stems = spellings.flatMap((each) => withoutTaxWords(squash(each)));
    const price = stems
      .map((stem) => this.#squashed.get(stem))
      .find((match) => priceFields.includes(match?.field ?? ''));
    return price && { field: price.field, rank: rank.qualified, isQualified: true };
  }

  #asNthColumn(header: string): HeaderMatch | undefined {
    const column = asNthColumn(squash(header));
    if (!column) return undefined;
    const { name, nth } = column;
    // "Tag 2" is one of the tags.
    const spellings = [name, name.replace(/^product/, '')].flatMap((each) => [
      each,
      `${each}s`,
      each.replace(/y$/, 'ies'),
    ]);
    const list = spellings
      .map((each) => this.#squashed.get(each))
      .find((match) => this.inList(match?.field ?? ''));
    return list && { field: list.field, rank: rank.weakerAlias, nth };
  }
}

export function unitOf(field: string, word: string): string | undefined {
  const units = Object.hasOwn(unitFields, field) ? (field === 'weight' ? weightUnits : sizeUnits) : {};
  return Object.hasOwn(units, squash(word)) ? units[squash(word)] : undefined;
}

import type { Check } from '../../database/changes.js';
import { foldedValues, isSet } from '../../mapping/field.js';
import type { Values } from '../../mapping/field.js';
import { scopeOf } from '../../mapping/ledger.js';
import type { Match, Model } from '../../mapping/model.js';
import type { Row } from '../../mapping/row.js';
import { findsProduct } from '../../mapping/rules.js';
import type { Step } from '../../products/stored-rows.js';
import { marksAfter, ownerOf, readMarks, subjectOf } from '../stored/marks.js';
import type { Mark, StoredMark } from '../stored/marks.js';
import { givenValue } from './cells.js';
import { groupBy } from './changes/inserts.js';
import { ownMatches } from './journal/twins.js';

function subjectFor({ bindings }: Match, values: Values): string {
  const parts = bindings.flatMap((binding) => {
    const { column, lookup } = binding;
    const value = givenValue(binding, values);
    const folded = isSet(value) ? column.valueType.fold(value) : '';
    return [column.name.toLowerCase(), lookup ? foldedValues(lookup.match[0]?.fields ?? [], values) : folded];
  });
  return subjectOf(...parts);
}

/** Marks of deleted products, by the values that found them. They keep an earlier upsert that runs late from creating one again. */
export class Tombstones {
  #owner: string;
  #matches: Match[];
  /** By subject. Undefined while no delete at all was accepted after this import. */
  #later?: Map<string, StoredMark[]>;

  /** `rank` is that of the import. */
  constructor(
    model: Model,
    private readonly rank: number,
  ) {
    this.#owner = ownerOf('deleted', scopeOf(model.product));
    this.#matches = ownMatches(model);
  }

  /** One for each way in which the values find a product. An upsert goes by the first. */
  subjectsOf(values: Values): string[] {
    return this.#matches
      .filter((match) => findsProduct(match, values))
      .map((match) => subjectFor(match, values));
  }

  /** With `backAt`, they lift those of the import with this rank. */
  marks(subjects: string[], backAt?: number): Mark[] {
    return [...new Set(subjects)].map((subject) => ({ owner: this.#owner, subject, at: this.rank, backAt }));
  }

  /** Nearly always there are none, and the first question is the last. */
  ask(rows: Row[]): Step {
    const take = (marks: StoredMark[]): void => void (this.#later = groupBy(marks, ({ subject }) => subject));
    const askEach = (): Step[] => {
      const subjects = this.#firstSubjects(rows);
      return subjects.length > 0 ? [readMarks(marksAfter(this.#owner, this.rank, subjects), take)] : [];
    };
    return readMarks(marksAfter(this.#owner, this.rank), (any) => (any.length > 0 ? askEach() : []), 1);
  }

  covers({ values }: Row): boolean {
    const marks = this.#later?.get(this.subjectsOf(values)[0] ?? '') ?? [];
    return marks.some(({ at }) => !marks.some((mark) => mark.at === at && mark.backAt));
  }

  /** That no such delete has been written since we looked. */
  guard(creating: Row[]): Check[] {
    if (creating.length === 0 || this.#matches.length === 0) return [];
    const later = this.#later;
    const subjects = later && this.#firstSubjects(creating).filter((subject) => !later.has(subject));
    return subjects?.length === 0
      ? []
      : [{ kind: 'absent', ...marksAfter(this.#owner, this.rank, subjects) }];
  }

  #firstSubjects(rows: Row[]): string[] {
    return [...new Set(rows.flatMap(({ values }) => this.subjectsOf(values).slice(0, 1)))];
  }
}

import { fold } from '../../values/fold.js';
import { cellText } from '../cell-text.js';
import { splitPhotoNames } from '../images/photo-names.js';
import { FirstRows, keyOf } from '../rows/first-rows.js';
import type { Scratch } from '../scratch.js';
import { NumberCell } from '../source.js';
import type { Cell, Source, SourceRow } from '../source.js';
import { Notes } from './notes.js';
import { NumberTable } from './number-table.js';
import type { Option, Place, Variants } from './shop.js';
import { ShopRow } from './shop-row.js';
import type { ShopHeader } from './shop-row.js';

/** What the other rows of a file say of one group. */
export interface Family {
  parent?: ShopRow;
  /** How many of its rows are products. */
  groupSize: number;
  photos: string[];
  /** From the rows that only add to it. */
  options: Option[];
}

type StoredCell = string | [digits: string, shown: string];

type ParentNote = [column: number, cell: StoredCell][];

interface Addition {
  photos: string[];
  position: number;
  options: Option[];
  /** The note of the group's addition before it. */
  previous?: number;
}

export interface FamilyRules {
  variants: Variants;
  header: ShopHeader;
  /** The columns of a parent that its variants may need. */
  keptColumns: number[];
  nameColumn: number;
}

/** Shopify's own limit on a product's images. It bounds the work for each row. */
const maxAdditions = 250;

/**
 * A variant may stand above its parent, and an image below its variants, so the file is read once beforehand.
 * The notes go to the temporary file. Memory holds a few numbers for each group and note.
 */
export class Families {
  #groupNumbers = new FirstRows();
  #groupCount = 0;
  #sizes = new NumberTable();
  #additionCounts = new NumberTable();
  /** For each group, the numbers of its notes. */
  #parents = new NumberTable();
  #lastAdditions = new NumberTable();
  #notes = new Notes();
  #names = new FirstRows();
  #sharedNames = new FirstRows();
  #last?: { key: string; family: Family };
  #lastParent?: { note: number; row: ShopRow };

  constructor(private readonly rules: FamilyRules) {}

  async gather(source: Source, scratch: Scratch): Promise<void> {
    const { variants, header } = this.rules;
    let place: Place | undefined;
    const take = (rows: SourceRow[]): void => {
      for (const { cells, line, defect } of rows) {
        const row = new ShopRow(header, cells, line);
        place = variants.placeOf(row, place);
        if (!defect) this.#note(row, place);
      }
    };
    await this.#notes.writeFrom(source.rows(), take, scratch);
    this.#names = new FirstRows();
  }

  isSharedName(name: string): boolean {
    return this.#sharedNames.get(keyOf(fold(name))) !== undefined;
  }

  of(key: string | undefined): Family {
    if (key === undefined) return this.#read(0);
    if (this.#last?.key !== key)
      this.#last = { key, family: this.#read(this.#groupNumbers.get(keyOf(fold(key))) ?? 0) };
    return this.#last.family;
  }

  #note(row: ShopRow, { group: key, leads = [], adds }: Place): void {
    const { variants, nameColumn } = this.rules;
    this.#noteParent(row, leads);
    if (variants.haveNames && !adds) this.#noteName(row.at(nameColumn));
    if (key === undefined) return;

    const group = this.#groupFor(key);
    if (!adds) this.#sizes.set(group, this.#sizes.get(group) + 1);
    const addition = this.#additionOf(row, adds);
    const count = this.#additionCounts.get(group);
    if (!addition || count >= maxAdditions) return;
    this.#additionCounts.set(group, count + 1);
    addition.previous = this.#lastAdditions.get(group);
    this.#lastAdditions.set(group, this.#notes.add(addition));
  }

  #noteParent({ cells }: ShopRow, leads: string[]): void {
    const groups = leads.map((key) => this.#groupFor(key)).filter((group) => !this.#parents.get(group));
    if (groups.length === 0) return;
    const parent: ParentNote = this.rules.keptColumns.map((column) => [column, toStored(cells[column])]);
    const note = this.#notes.add(parent);
    for (const group of groups) this.#parents.set(group, note);
  }

  #additionOf(row: ShopRow, adds: boolean | undefined): Addition | undefined {
    const { variants } = this.rules;
    const { gallery } = variants;
    const photos = gallery ? splitPhotoNames(row.text(gallery.photos)) : [];
    const options = adds ? variants.optionsOf(row, { groupSize: 0 }).filter(({ value }) => value) : [];
    const position = Number(gallery?.position && row.text(gallery.position)) || maxAdditions;
    return photos.length + options.length > 0 ? { photos, position, options } : undefined;
  }

  #noteName(name: string): void {
    const key = keyOf(fold(name));
    (this.#names.get(key) ? this.#sharedNames : this.#names).add(key, 1);
  }

  #groupFor(text: string): number {
    const key = keyOf(fold(text));
    const known = this.#groupNumbers.get(key);
    if (known) return known;
    this.#groupNumbers.add(key, ++this.#groupCount);
    return this.#groupCount;
  }

  /** Group 0 is empty. */
  #read(group: number): Family {
    const additions: Addition[] = [];
    for (let note = this.#lastAdditions.get(group); note; note = additions[0]?.previous ?? 0)
      additions.unshift(this.#notes.read(note) as Addition);
    additions.sort((a, b) => a.position - b.position);
    const parent = this.#parents.get(group);
    return {
      parent: parent ? this.#readParent(parent) : undefined,
      groupSize: this.#sizes.get(group),
      photos: [...new Set(additions.flatMap(({ photos }) => photos))],
      options: additions.flatMap(({ options }) => options),
    };
  }

  #readParent(note: number): ShopRow {
    if (this.#lastParent?.note === note) return this.#lastParent.row;
    const kept = this.#notes.read(note) as ParentNote;
    const cells: Cell[] = [];
    for (const [column, cell] of kept)
      cells[column] = typeof cell === 'string' ? cell : new NumberCell(...cell);
    this.#lastParent = { note, row: new ShopRow(this.rules.header, cells) };
    return this.#lastParent.row;
  }
}

function toStored(cell: Cell): StoredCell {
  return cell instanceof NumberCell ? [cell.digits, cell.shown] : cellText(cell);
}

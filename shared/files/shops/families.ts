import { fold } from '../../values/fold.js';
import { cellText } from '../cell-text.js';
import { splitPhotoNames } from '../images/photo-names.js';
import { FirstRows, keyOf } from '../rows/first-rows.js';
import type { Content, Scratch } from '../scratch.js';
import { NumberCell } from '../source.js';
import type { Cell, Source } from '../source.js';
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

interface ParentNote {
  line?: number;
  cells: [column: number, cell: StoredCell][];
}

interface Addition {
  photos: string[];
  position: number;
  options: Option[];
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
  #groups = { size: [0], parent: [0], lastAddition: [0], additions: [0] };
  /** For each note, from 1: where it ends, and the addition to the same group before it. */
  #notes = { end: [0], previous: [0] };
  #content?: Content;
  #names = new FirstRows();
  #sharedNames = new FirstRows();
  #last?: { group: number; family: Family };
  #lastParent?: { note: number; row: ShopRow };

  constructor(private readonly rules: FamilyRules) {}

  async gather(source: Source, scratch: Scratch): Promise<void> {
    this.#content = await scratch.keep(this.#notesOf(source));
  }

  isSharedName(name: string): boolean {
    return this.#sharedNames.get(keyOf(fold(name))) !== undefined;
  }

  of(key: string | undefined): Family {
    const group = key === undefined ? undefined : this.#groupNumbers.get(keyOf(fold(key)));
    if (!group) return { groupSize: 0, photos: [], options: [] };
    if (this.#last?.group !== group) this.#last = { group, family: this.#read(group) };
    return this.#last.family;
  }

  async *#notesOf(source: Source): AsyncGenerator<Buffer> {
    const { variants, header } = this.rules;
    let place: Place | undefined;
    for await (const rows of source.rows()) {
      const notes: Buffer[] = [];
      for (const { cells, line, defect } of rows) {
        const row = new ShopRow(header, cells, line);
        place = variants.placeOf(row, place);
        if (!defect) this.#note(row, place, notes);
      }
      yield Buffer.concat(notes);
    }
  }

  #note(row: ShopRow, { group: key, leads = [], adds }: Place, notes: Buffer[]): void {
    const { variants, keptColumns, nameColumn } = this.rules;
    const groups = this.#groups;
    const write = (note: ParentNote | Addition, previous = 0): number => {
      const bytes = Buffer.from(JSON.stringify(note));
      notes.push(bytes);
      this.#notes.previous.push(previous);
      return this.#notes.end.push((this.#notes.end.at(-1) ?? 0) + bytes.length) - 1;
    };

    const orphans = leads.map((each) => this.#groupFor(each)).filter((group) => !groups.parent[group]);
    const parent =
      orphans.length > 0 &&
      write({ line: row.line, cells: keptColumns.map((column) => [column, toStored(row.cells[column])]) });
    for (const group of orphans) groups.parent[group] = parent || 0;
    if (variants.haveNames && !adds) this.#noteName(row.at(nameColumn));
    if (key === undefined) return;

    const group = this.#groupFor(key);
    if (!adds) groups.size[group] = (groups.size[group] ?? 0) + 1;
    const addition = this.#additionOf(row, adds);
    const count = groups.additions[group] ?? 0;
    if (!addition || count >= maxAdditions) return;
    groups.additions[group] = count + 1;
    groups.lastAddition[group] = write(addition, groups.lastAddition[group]);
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
    const group = this.#groups.size.length;
    for (const numbers of Object.values(this.#groups)) numbers.push(0);
    this.#groupNumbers.add(key, group);
    return group;
  }

  #read(group: number): Family {
    const additions: Addition[] = [];
    for (let note = this.#groups.lastAddition[group]; note; note = this.#notes.previous[note])
      additions.unshift(this.#readNote(note) as Addition);
    additions.sort((a, b) => a.position - b.position);
    const parent = this.#groups.parent[group];
    return {
      parent: parent ? this.#readParent(parent) : undefined,
      groupSize: this.#groups.size[group] ?? 0,
      photos: [...new Set(additions.flatMap(({ photos }) => photos))],
      options: additions.flatMap(({ options }) => options),
    };
  }

  #readParent(note: number): ShopRow {
    if (this.#lastParent?.note === note) return this.#lastParent.row;
    const { line, cells: kept } = this.#readNote(note) as ParentNote;
    const cells: Cell[] = [];
    for (const [column, cell] of kept)
      cells[column] = typeof cell === 'string' ? cell : new NumberCell(...cell);
    this.#lastParent = { note, row: new ShopRow(this.rules.header, cells, line) };
    return this.#lastParent.row;
  }

  #readNote(note: number): unknown {
    const { end } = this.#notes;
    return JSON.parse(this.#content?.read(end[note - 1], end[note]).toString() ?? '');
  }
}

function toStored(cell: Cell): StoredCell {
  return cell instanceof NumberCell ? [cell.digits, cell.shown] : cellText(cell);
}

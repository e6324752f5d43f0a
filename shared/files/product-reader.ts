import { setImmediate } from 'node:timers/promises';
import { itemsPerTurn } from '../in-turns.js';
import type { Field } from '../mapping/field.js';
import { findingMatches } from '../mapping/id-match.js';
import type { Match } from '../mapping/model.js';
import { quoteAll } from '../problem.js';
import type { Row } from '../mapping/row.js';
import { brokenRules, findsProduct, labelOf, missingFields } from '../mapping/rules.js';
import { unmatchedOverrides } from './columns.js';
import type { Column } from './columns.js';
import { isImageName } from './formats/zip.js';
import { refField, versionField } from './headers.js';
import { ImageLibrary } from './images/image-library.js';
import type { ImageSink } from './images/image-library.js';
import { limits, tooLarge } from './limits.js';
import type { OpenedUpload } from './open-source.js';
import type { Reading } from './reading.js';
import { ColumnsSeen } from './rows/columns-seen.js';
import { RowBuilder } from './rows/row-builder.js';
import { readFields } from './rows/read-fields.js';
import type { Cells } from './rows/read-fields.js';
import { readPhotos } from './rows/read-photos.js';
import { readLists } from './rows/read-lists.js';
import { EarlierRows } from './rows/earlier-rows.js';
import { settleEmptyCells } from './rows/empty-cells.js';
import { FormerKeys } from './rows/former-keys.js';
import { Independence } from './rows/independence.js';
import { statedIdIn } from './rows/stated-id.js';
import { StrayItems } from './rows/stray-items.js';
import { isBlank, unreadable } from './source.js';
import type { Source, SourceRow } from './source.js';
import { Ambiguity, Conventions, SurveyNeeded } from './cells/conventions.js';
import { Currencies } from './cells/currencies.js';
import { TextReader } from './cells/text-reader.js';

export interface ReadRow {
  row: Row;
  /** The cells as they were sent, for the file of rejected rows. */
  cells: string[];
}

/** Turns the rows of an upload into checked products. It needs no database. */
export class ProductReader {
  readonly source: Source;
  readonly library: ImageLibrary;
  #columns: ColumnsSeen;
  #conventions: Conventions;
  #texts: TextReader;
  #currencies: Currencies;
  #earlierRows: EarlierRows;
  #formerKeys: FormerKeys;
  #independence: Independence;
  #strayItems: StrayItems;
  #findingMatches: Match[];
  #namingFields: Field[];
  #datedFields: Field[];
  #count = 0;
  #hasLeftOutRows = false;

  constructor(
    { source, images, listPath }: OpenedUpload,
    private readonly reading: Reading,
    sink: ImageSink,
  ) {
    this.source = source;
    this.library = new ImageLibrary({ source, images, listPath }, sink);
    this.#columns = new ColumnsSeen(source, reading);
    this.#earlierRows = new EarlierRows(reading.model, reading.options.mode === 'upsert');
    this.#formerKeys = new FormerKeys(reading);
    this.#independence = new Independence(reading.model);
    this.#findingMatches = findingMatches(reading.model);
    this.#strayItems = new StrayItems(reading.model);
    this.#namingFields =
      this.#findingMatches.length > 0
        ? this.#findingMatches.flatMap(({ fields }) => fields)
        : reading.model.requirements.flat();
    this.#datedFields = [...reading.model.fields.values()].filter(({ words }) => words.notBefore);
    this.#conventions = new Conventions(source, reading);
    this.#texts = new TextReader(source, reading);
    this.#currencies = new Currencies(source, this.#columns, reading);
  }

  get columns(): Column[] {
    return this.#columns.all;
  }

  /** What a row does may depend on earlier ones. */
  get needsOrder(): boolean {
    const { mode } = this.reading.options;
    return mode === 'delete' || this.#earlierRows.needsOrder || !this.#independence.holds;
  }

  get findsEachOnce(): boolean {
    return this.reading.options.mode === 'upsert' && this.#independence.findsEachOnce;
  }

  async *batches(): AsyncGenerator<ReadRow[]> {
    for await (const sourceRows of this.source.rows()) {
      const batch: ReadRow[] = [];
      for (const sourceRow of sourceRows) {
        if (sourceRow.isLeftOut) {
          this.#hasLeftOutRows = true;
          continue;
        }
        if (++this.#count > limits.rows) {
          throw tooLarge(`An upload may hold ${limits.rows.toLocaleString('en')} rows. Split it.`);
        }
        if (this.#count % itemsPerTurn === 0) await setImmediate();
        batch.push({ row: await this.#readRow(sourceRow), cells: this.#columns.originalCells(sourceRow) });
      }
      yield batch;
    }
    this.#finish();
  }

  async #readRow(sourceRow: SourceRow): Promise<Row> {
    const cells = this.#columns.cellsOf(sourceRow);
    let builder: RowBuilder;
    try {
      builder = this.#readCells(sourceRow, cells);
    } catch (error) {
      if (error instanceof Ambiguity) throw error.at(sourceRow.line);
      if (!(error instanceof SurveyNeeded)) throw error;
      await this.#conventions.survey((header) => this.#columns.layoutOf(header));
      return this.#readRow(sourceRow);
    }

    const { row } = builder;
    if (builder.hasErrorIn(null)) return row;
    if (this.reading.options.mode === 'delete') {
      this.#checkWhole(builder, sourceRow, cells);
      this.#formerKeys.addTo(row, sourceRow);
      return row;
    }
    const amounts = this.#currencies.in(sourceRow);
    if (amounts.length > 0)
      for (const error of await this.#currencies.errorsIn(amounts)) builder.reject(error);
    const own = this.source.format === 'form' ? this.library.files : sourceRow.pictures;
    const attached = (this.reading.model.photos && own) ?? [];
    if (attached.length > 0 || !isBlank(cells.of('photos'))) {
      await readPhotos(cells.of('photos'), attached, this.library, builder);
    }
    const claims = row.errors ? [] : this.#earlierRows.check(row);
    if (!row.follows) this.#checkWhole(builder, sourceRow, cells);
    if (row.errors) return row;
    this.#earlierRows.remember(row, claims);
    if (this.reading.options.mode !== 'upsert') return row;
    if (!row.follows) this.#prepareUpdate(builder, sourceRow, cells);
    this.#independence.note(row);
    return row;
  }

  #prepareUpdate(builder: RowBuilder, sourceRow: SourceRow, cells: Cells): void {
    const { row } = builder;
    const layout = this.#columns.layoutOf(sourceRow.header);
    this.#formerKeys.addTo(row, sourceRow);
    if (layout.idColumn >= 0) row.statedId = statedIdIn(sourceRow.cells[layout.idColumn], this.reading.model);
    settleEmptyCells(sourceRow, layout, cells, builder);
  }

  #readCells(sourceRow: SourceRow, cells: Cells): RowBuilder {
    const row: Row = { row: this.#count, line: sourceRow.line, values: {} };
    const builder = new RowBuilder(row, this.reading, this.#conventions, this.#texts);
    const ref = builder.read(refField, cells.of('ref'));
    if (typeof ref === 'string') row.ref = ref;

    const { conflict } = this.#columns.layoutOf(sourceRow.header);
    if (conflict) builder.reject({ field: null, code: 'ambiguous', message: conflict.message });
    if (sourceRow.defect) builder.reject({ field: null, code: 'malformed', message: sourceRow.defect });
    if (conflict || sourceRow.defect) return builder;
    const { doubt } = sourceRow;
    if (doubt) builder.warn({ field: null, code: doubt.code, message: doubt.message }, doubt.summary);

    readFields(cells, builder);
    const { mode } = this.reading.options;
    if (mode !== 'delete') readLists(cells, builder);
    const version = mode !== 'insert' && builder.read(versionField, cells.of('version'));
    if (typeof version === 'string') row.version = version;
    return builder;
  }

  #checkWhole(builder: RowBuilder, { header }: SourceRow, cells: Cells): void {
    const { values } = builder.row;
    const { model, options } = this.reading;
    const match = this.#findingMatches;
    const naming = this.#namingFields;
    const errors = brokenRules(this.#datedFields, (name) => values[name]);
    if (options.mode === 'insert' || match.length === 0) {
      errors.push(...this.#strayItems.explain(builder.row, missingFields(model, values)));
    } else if (
      !match.some((each) => findsProduct(each, values)) &&
      !naming.some(({ label }) => builder.hasErrorIn(label))
    ) {
      const message = `${options.mode === 'delete' ? 'A delete' : 'An upsert'} finds its product by ${match.map(labelOf).join(' or by ')}, which this row lacks.`;
      errors.push({ field: naming[0]?.label ?? null, code: 'required', message });
    }
    if (errors.length === 0) return;
    const hasNoColumn = header.length > 0 && !naming.some(({ label }) => cells.column(label));
    for (const error of errors) {
      const keys = error.code === 'required' && hasNoColumn ? ` The keys found are ${quoteAll(header)}.` : '';
      if (!builder.hasErrorIn(error.field)) builder.reject({ ...error, message: error.message + keys });
    }
  }

  #finish(): void {
    if (this.#count === 0) {
      const hint =
        this.source.format === 'csv' ? ' With curl, use --data-binary: -d drops the line ends.' : '';
      throw unreadable(`The upload holds no products.${hint}`);
    }
    if (this.reading.options.mode === 'upsert' && this.reading.model.product.match.length === 0)
      this.reading.warn(
        'The mapping has no "match", so no product can be found, and every row is a new one.',
      );
    const unused = this.library.unused.map(({ name }) => name).filter(isImageName);
    if (unused.length > 0 && !this.#hasLeftOutRows) {
      this.reading.warn(
        `No row names ${unused.length} of the images, such as ${quoteAll(unused.slice(0, 3))}.`,
      );
    }
    const keys = this.columns.map(({ column }) => column);
    const strays = this.source.header ? [] : unmatchedOverrides(keys, this.reading.overrides);
    if (strays.length > 0) {
      this.reading.warn(
        `The map option names ${quoteAll(strays.map(({ column }) => column))}, which no row has.`,
      );
    }
  }
}

import { isSet } from '../../mapping/field.js';
import type { Column } from '../../mapping/model.js';
import type { Value } from '../../values/value-type.js';
import { KeptValue, NewKey, ServerTime } from '../changes.js';
import type { Cell } from '../changes.js';
import { collated, fromKeptForm, toWire, typedParameter, wireType } from './columns.js';
import { jsonRows } from './json-rows.js';
import { combine, tsql } from './statements.js';
import type { Parameters, Statement } from './statements.js';

type Cells = (Cell | undefined)[];

/** Fewer rows are not worth a variable. So a batch also stays far below the server's 2,100 parameters. */
const fewestRowsForConstants = 100;

/**
 * The rows of one statement, as the table `j`. It takes them column by column, and gives the SQL for each.
 * OPENJSON's cost is per cell, so a value that all rows share is sent once.
 */
export class RowSource {
  #types: Record<string, string> = {};
  #columns: Value[][] = [];
  #joins: string[] = [];
  #declarations: Statement[] = [];
  #bytes: Buffer[] = [];
  #byteCount = 0;

  constructor(
    private readonly name: string,
    private readonly count: number,
  ) {}

  /** What must stand before the statement. */
  get declarations(): Statement {
    return combine(this.#declarations);
  }

  /** A join may change the order of the rows. */
  get isJoined(): boolean {
    return this.#joins.length > 0;
  }

  get from(): Statement {
    const rows: Value[][] = [];
    for (let at = 0; at < this.count; at++) rows.push(this.#columns.map((cells) => cells[at] ?? null));
    const bytes: Parameters =
      this.#bytes.length > 0 ? { [`${this.name}bytes`]: Buffer.concat(this.#bytes) } : {};
    return tsql`${jsonRows(this.name, this.#types, rows)} AS j ${{ text: this.#joins.join(' '), parameters: bytes }}`;
  }

  add(type: string, values: Value[]): string {
    const name = `v${this.#columns.push(values)}`;
    this.#types[name] = type;
    return `j.${name}`;
  }

  /** Joins a table variable of numbers by ticket. */
  joinNumbers(variable: string, ticket: string): string {
    const alias = `k${this.#joins.length}`;
    this.#joins.push(`LEFT JOIN ${variable} AS ${alias} ON ${alias}.Ticket = ${ticket}`);
    return `${alias}.Id`;
  }

  cellsOf(column: Column, cells: Cells): string {
    if (cells.some((cell) => cell instanceof KeptValue)) return this.#kept(column, cells);
    if (column.valueType.kind === 'binary') return this.#packed(cells);
    if (cells.some((cell) => cell instanceof ServerTime)) return this.#serverTimes(cells);
    if (!cells.some((cell) => cell instanceof NewKey))
      return collated(column, this.#plain(column, cells as Value[]));

    const tickets = cells.map((cell) => (cell instanceof NewKey ? cell.ticket : null));
    const key = `CAST(${this.joinNumbers('@Keys', this.add('int', tickets))} AS ${wireType(column)})`;
    if (tickets.every((ticket) => ticket !== null)) return collated(column, key);
    const known = cells.map((cell) => (cell instanceof NewKey ? null : (cell as Value)));
    return collated(column, `COALESCE(${this.#plain(column, known)}, ${key})`);
  }

  #kept(column: Column, cells: Cells): string {
    const kept = cells.map((cell) => (cell instanceof KeptValue ? cell : undefined));
    const part = (type: string, name: keyof KeptValue): string =>
      this.add(
        type,
        kept.map((cell) => cell?.[name] ?? null),
      );
    const alias = `k${this.#joins.length}`;
    this.#joins.push(`LEFT JOIN ingest.KeptValue AS ${alias}
      ON ${alias}.UploadId = ${part('varchar(32)', 'uploadId')} COLLATE Latin1_General_BIN2
      AND ${alias}.Chunk = ${part('int', 'chunk')} AND ${alias}.Number = ${part('int', 'number')}`);
    const value = collated(column, fromKeptForm(column, `${alias}.Content`));
    const others = cells.map((cell, at) => (kept[at] ? null : cell));
    return others.some(isSet) ? `COALESCE(${value}, ${this.cellsOf(column, others)})` : value;
  }

  #plain(column: Column, values: (Value | undefined)[]): string {
    const [first = null] = values;
    if (first === null || this.count < fewestRowsForConstants || values.some((value) => value !== first))
      return this.add(
        wireType(column),
        values.map((value) => toWire(column, value ?? null)),
      );
    const name = `${this.name}same${this.#declarations.length}`;
    this.#declarations.push(
      tsql`DECLARE @${name} ${wireType(column)} = ${typedParameter(`${name}text`, column, first)};`,
    );
    return `@${name}`;
  }

  #serverTimes(cells: Cells): string {
    const delays = cells.map((cell) => (cell instanceof ServerTime ? cell.laterMs : 0));
    return delays.some(Boolean) ? `DATEADD(millisecond, ${this.add('int', delays)}, GETDATE())` : 'GETDATE()';
  }

  /** All bytes travel in one binary parameter, and the JSON says where each value lies in it. */
  #packed(cells: Cells): string {
    if (!cells.some((cell) => Buffer.isBuffer(cell))) return 'CAST(NULL AS varbinary(max))';
    const starts = cells.map((cell) => {
      if (!Buffer.isBuffer(cell)) return null;
      this.#bytes.push(cell);
      this.#byteCount += cell.length;
      return this.#byteCount - cell.length + 1;
    });
    const sizes = cells.map((cell) => (Buffer.isBuffer(cell) ? cell.length : null));
    const start = this.add('int', starts);
    const bytes = `SUBSTRING(@${this.name}bytes, ${start}, ${this.add('int', sizes)})`;
    return starts.includes(null) ? `CASE WHEN ${start} IS NOT NULL THEN ${bytes} END` : bytes;
  }
}

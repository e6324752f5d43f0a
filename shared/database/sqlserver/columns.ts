import type { TableName } from '../../mapping/live-table.js';
import type { Column } from '../../mapping/model.js';
import type { Value } from '../../values/value-type.js';
import type { Condition } from '../reading.js';
import { parameter, tsql } from './statements.js';
import type { Statement } from './statements.js';

/** Double quotes, since Babelfish cannot read some reserved words in brackets. */
export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function tableName({ schema = 'dbo', name }: TableName): string {
  return `${quoteName(schema)}.${quoteName(name)}`;
}

/** The column of the row `t`. */
export function columnOf({ name }: Column): string {
  return `t.${quoteName(name)}`;
}

const longestShortText = 4000;

/** It is read and compared only by way of a cast. */
function isLegacyText({ type }: Column): boolean {
  return /^(n?text|xml|json|vector|sql_variant)$/.test(type);
}

/** The type in which a column's values travel. It cuts and rounds nothing that has passed the column's rules. */
export function wireType({ type, valueType: { kind, maxLength = Infinity } }: Column): string {
  if (kind === 'text') return `nvarchar(${maxLength > longestShortText ? 'max' : Math.max(3, maxLength)})`;
  if (kind === 'integer') return 'bigint';
  return type;
}

/** Without its `Z`, ISO 8601 is read the same under every language setting. */
export function toWire({ type, valueType }: Column, value: Value): Value {
  if (typeof value === 'boolean') return Number(value);
  if (valueType.kind !== 'date' || typeof value !== 'string') return value;
  // The older types do not take the seven decimals with which we read them.
  const isAsRead = type.endsWith('datetime') && value.includes(' ');
  return String(isAsRead ? valueType.fromStored(value) : value).replace(/Z$/, '');
}

export function typedParameter(name: string, column: Column, value: NonNullable<Value>): Statement {
  return tsql`CAST(${parameter(name, String(toWire(column, value)))} AS ${wireType(column)})`;
}

/** The column's own collation decides, and neither the database's nor tempdb's. */
export function collated({ collation }: Column, expression: string): string {
  return collation && /^\w+$/.test(collation) ? `${expression} COLLATE ${collation}` : expression;
}

/** Against Unicode, the server would convert a `varchar` column, and scan instead of seek. */
export function comparand(column: Column, expression: string): string {
  const text = collated(column, expression);
  const length = /^(?:var)?char\((\d+|max)\)$/.exec(column.type)?.[1];
  if (length === undefined) return text;
  return collated(
    column,
    `CAST(${text} AS varchar(${length === 'max' ? 'max' : Math.max(3, Number(length))}))`,
  );
}

export function comparable(column: Column): string {
  return isLegacyText(column) ? `CAST(${columnOf(column)} AS nvarchar(max))` : columnOf(column);
}

export function equals(column: Column, expression: string): string {
  return `${comparable(column)} = ${comparand(column, expression)}`;
}

export function fixedConditions(name: string, where: Condition[]): Statement[] {
  return where.map(({ column, value, isAbove }, index) => {
    if (value === null) return { text: `${columnOf(column)} IS NULL` };
    const { text, parameters } = typedParameter(`${name}where${index}`, column, value);
    return { text: isAbove ? `${columnOf(column)} > ${text}` : equals(column, text), parameters };
  });
}

/** The column in a form that the driver reads without loss, and that a guard can compare. */
export function readable(column: Column): { expression: string; type: string } {
  const { type, valueType } = column;
  const asText = (value: string): ReturnType<typeof readable> => ({
    expression: `CAST(${value} AS varchar(50))`,
    type: 'varchar(50)',
  });
  const value = columnOf(column);
  // Cast straight to text, money has two decimals, and datetime no seconds.
  if (type.endsWith('money')) return asText(`CAST(${value} AS decimal(19,4))`);
  if (type.endsWith('datetime')) return asText(`CAST(${value} AS datetime2(7))`);
  if (['decimal', 'date', 'time'].includes(valueType.kind)) return asText(value);
  if (valueType.kind === 'float') return { expression: `CAST(${value} AS float)`, type: 'float' };
  if (valueType.kind === 'text') return { expression: comparable(column), type: 'nvarchar(max)' };
  return { expression: value, type: wireType(column) };
}

/** The column as the bytes that are kept of it. */
export function keptForm(column: Column): string {
  const value = columnOf(column);
  return `CAST(${column.valueType.kind === 'text' ? `CAST(${value} AS nvarchar(max))` : value} AS varbinary(max))`;
}

/** The reverse of `keptForm`. */
export function fromKeptForm({ type, valueType }: Column, bytes: string): string {
  if (valueType.kind === 'text')
    return `CAST(${bytes} AS nvarchar(${type === 'sql_variant' ? 4000 : 'max'}))`;
  return /^(geography|geometry|hierarchyid)$/.test(type) ? `CAST(${bytes} AS ${type})` : bytes;
}

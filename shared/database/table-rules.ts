import { isLiveTable, isSameName, titleOf } from '../mapping/live-table.js';
import type { LiveColumn, LiveTable, LiveTables } from '../mapping/live-table.js';
import { isInsertedInto, isChild, isLookup, tablesFrom } from '../mapping/model.js';
import type { Column, MappedTable, Match, Model } from '../mapping/model.js';
import { sqlServerType } from '../values/sql-types.js';
import { error, warning } from './finding.js';
import type { Finding } from './finding.js';

/** The findings that stop rows from being written. */
const blockingCodes = ['missing_table', 'missing_column', 'column_type', 'required_column', 'not_identity'];

export function blocksWrites({ code }: Finding): boolean {
  return blockingCodes.includes(code);
}

/** Holds the live tables against those that a model was resolved against. */
export function tableFindings(model: Model, live: LiveTables): Finding[] {
  const findings = tablesFrom(model.product).flatMap((mapped) => new TableCheck(mapped, live).run());
  return [...new Map(findings.map((finding) => [finding.message, finding])).values()];
}

class TableCheck {
  #name: string;
  #live: LiveTable | undefined;
  #used: Column[];

  constructor(
    private readonly mapped: MappedTable,
    private readonly all: LiveTables,
  ) {
    this.#name = all.engine === 'sqlite' ? mapped.table.name : titleOf(mapped.table);
    this.#live = all.tables.find((table) => isLiveTable(table, mapped.table));
    this.#used = [...mapped.columns, ...mapped.where.map(({ column }) => column)];
  }

  run(): Finding[] {
    const live = this.#live;
    if (!live)
      return [
        error(
          'missing_table',
          `The table ${this.#name} is missing, or this user may not see it.`,
          'Restore it, or grant access to it.',
        ),
      ];
    const { mapped } = this;
    const columns = this.#used.flatMap((column) => this.#column(column, live));
    if (!isInsertedInto(mapped)) return columns;
    // A child's rows are told apart within their product, whose order is guarded.
    const indexes = mapped.match.flatMap((match) => (isChild(mapped) ? [] : this.#index(match, live)));
    return [...columns, ...this.#otherColumns(live), ...indexes];
  }

  #column(expected: Column, { columns }: LiveTable): Finding[] {
    const { name, type } = expected;
    const column = columns.find((candidate) => isSameName(candidate.name, name));
    const full = `${this.#name}.${name}`;
    if (!column)
      return [
        error(
          'missing_column',
          `The column ${full} is missing.`,
          `ALTER TABLE ${this.#name} ADD "${name}" ${type};`,
        ),
      ];

    const findings: Finding[] = [];
    const alter = (nullable: boolean): string =>
      `ALTER TABLE ${this.#name} ALTER COLUMN "${name}" ${type} ${nullable ? '' : 'NOT '}NULL;`;
    // SQLite's types are hints, and take any value.
    if (this.all.engine === 'sqlserver' && !holds(column, expected))
      findings.push(
        error(
          'column_type',
          `${full} is ${column.type}, which cannot hold every ${type}.`,
          alter(column.isNullable),
        ),
      );
    if (expected.isNullable && !column.isNullable)
      findings.push(
        error('required_column', `${full} is required, but imports may leave it empty.`, alter(true)),
      );
    if (expected.identity && !column.identity)
      findings.push(
        error(
          'not_identity',
          `${full} is not an identity column.`,
          'Rebuild the table with it as an identity.',
        ),
      );
    if (expected.foldedIn && !expected.collation && /_(CS|BIN2?)(_|$)/i.test(column.collation ?? '')) {
      const message = `${full} has the collation ${column.collation}, so names that differ in letter case do not clash.`;
      findings.push(
        warning('case_sensitive', message, 'Give the database and the column a case-insensitive collation.'),
      );
    }
    return findings;
  }

  #otherColumns({ columns }: LiveTable): Finding[] {
    const required = columns.filter(
      (each) => !each.isNullable && !each.hasDefault && !each.identity && !each.isGenerated,
    );
    return required
      .filter(({ name }) => !this.#used.some((column) => isSameName(column.name, name)))
      .map(({ name }) => {
        const message = `${this.#name}.${name} is required and has no default, and imports do not fill it.`;
        return error('required_column', message, 'Give it a default, allow NULL, or fill it in the mapping.');
      });
  }

  #index({ bindings, isUnique }: Match, { unique }: LiveTable): Finding[] {
    const { mapped } = this;
    const parent = isLookup(mapped) && mapped.tree ? [mapped.tree.parent] : [];
    const names = [
      ...mapped.where.map(({ column }) => column),
      ...parent,
      ...bindings.map(({ column }) => column),
    ].map(({ name }) => name);
    if (unique.some((index) => index.every((part) => names.some((name) => isSameName(name, part)))))
      return [];

    const title = `AK_${mapped.table.name}_${names.join('_')}`.replace(/\W/g, '_');
    const create = `CREATE UNIQUE INDEX ${title} ON ${this.#name} (${names.map((name) => `"${name}"`).join(', ')});`;
    const lacks = `${this.#name} has no unique index on ${names.join(', ')}`;
    if (!isUnique)
      return [
        warning(
          'no_unique_index',
          `${lacks}, so imports take turns on it, and other programs can add a second row.`,
          create,
        ),
      ];
    const isFolded = this.all.engine === 'sqlite' && bindings.some(({ column }) => column.foldedIn);
    const remedy = isFolded ? 'Take its definition from: catalog-ingest migrate --print' : create;
    return [error('missing_unique_index', `${lacks}, so imports that race could store a row twice.`, remedy)];
  }
}

/** Whether the live column keeps every value of the expected one, and reads back the same. */
function holds(live: LiveColumn, expected: Column): boolean {
  if (live.type === expected.type) return true;
  const [now, was] = [sqlServerType(live), expected.valueType];
  if (now?.kind !== was.kind) return false;
  if (now.range && was.range) return now.range[0] <= was.range[0] && now.range[1] >= was.range[1];
  if (expected.type === 'money') return live.type === 'decimal(19,4)';
  if (expected.type === 'datetime') return /^datetime2\([3-7]\)$/.test(live.type);
  if (was.kind === 'decimal')
    return digitsOf(expected.type).every((digits, at) => digits <= (digitsOf(live.type)[at] ?? 0));
  const keepsCharacters = live.codePage === undefined || live.codePage === expected.codePage;
  const isLongEnough = (now.maxLength ?? Infinity) >= (was.maxLength ?? Infinity);
  return ['text', 'binary'].includes(was.kind) && keepsCharacters && isLongEnough;
}

/** Before the point, and after it. */
function digitsOf(type: string): number[] {
  const [precision = NaN, scale = 0] = type.match(/\d+/g)?.map(Number) ?? [];
  return [precision - scale, scale];
}

import type { Catalog } from './catalog.js';
import type { LiveColumn, LiveSchema } from './live-schema.js';
import { expectedTables, identityColumns } from './tables.js';
import type { ExpectedTable } from './tables.js';

export interface Finding {
  /** An error breaks imports. A warning might, or hurts something else. */
  severity: 'error' | 'warning';
  code: string;
  message: string;
  remedy: string;
}

const lowestCompatibilityLevel = 130;
const runMigrate = 'Run: catalog-ingest migrate';

function same(a: string, b: string | undefined): boolean {
  return a.toLowerCase() === b?.toLowerCase();
}

function error(code: string, message: string, remedy: string): Finding {
  return { severity: 'error', code, message, remedy };
}

function warning(code: string, message: string, remedy: string): Finding {
  return { severity: 'warning', code, message, remedy };
}

/** Holds a live schema against what the code assumes. */
export function schemaFindings(schema: LiveSchema, engine: Catalog['engine']): Finding[] {
  return [
    ...databaseFindings(schema),
    ...Object.entries(expectedTables).flatMap(([table, expected]) =>
      new TableCheck(schema, engine, table, expected).run(),
    ),
  ];
}

function* databaseFindings({
  compatibilityLevel,
  unnamedSystemDatabase,
  pendingMigrations,
  missingServiceTables,
}: LiveSchema): Generator<Finding> {
  if (compatibilityLevel !== undefined && compatibilityLevel < lowestCompatibilityLevel) {
    yield error(
      'compatibility_level',
      `The compatibility level is ${compatibilityLevel}, and OPENJSON needs ${lowestCompatibilityLevel}.`,
      `ALTER DATABASE CURRENT SET COMPATIBILITY_LEVEL = ${lowestCompatibilityLevel};`,
    );
  }
  if (unnamedSystemDatabase) {
    const message = `SQL_CONNECTION_STRING names no database, and the login's default is the system database ${unnamedSystemDatabase}.`;
    yield pendingMigrations.length > 0
      ? error('unnamed_database', `${message} No tables will be made there.`, 'Add Database=NAME.')
      : warning(
          'unnamed_database',
          `${message} The tables are there, and no later migration will run.`,
          `Move them to a database of their own, or add Database=${unnamedSystemDatabase}.`,
        );
  } else if (pendingMigrations.length > 0) {
    yield error(
      'pending_migration',
      `These migrations have not run: ${pendingMigrations.join(', ')}.`,
      runMigrate,
    );
  }
  if (pendingMigrations.length === 0 && missingServiceTables.length > 0) {
    const message = `The service's own tables ${missingServiceTables.join(', ')} are missing.`;
    yield error(
      'missing_table',
      message,
      'Restore them, or take their definitions from: catalog-ingest migrate --print',
    );
  }
}

class TableCheck {
  #name: string;
  #columns: LiveColumn[];

  constructor(
    private readonly schema: LiveSchema,
    private readonly engine: Catalog['engine'],
    private readonly table: string,
    private readonly expected: ExpectedTable,
  ) {
    this.#name = engine === 'sqlserver' ? `Production.${table}` : table;
    this.#columns = schema.columns.filter((column) => same(column.table, table));
  }

  run(): Finding[] {
    if (this.#columns.length > 0)
      return [...this.#knownColumns(), ...this.#otherColumns(), ...this.#indexes(), ...this.#triggers()];
    // The finding about migrations already covers a database that is new.
    if (this.schema.pendingMigrations.length > 0) return [];
    const remedy = 'Restore it, or take its definition from: catalog-ingest migrate --print';
    return [
      error('missing_table', `The table ${this.#name} is missing, or this user may not see it.`, remedy),
    ];
  }

  *#knownColumns(): Generator<Finding> {
    const identity = (identityColumns as Record<string, string>)[this.table];
    for (const [name, type] of Object.entries(this.expected.columns)) {
      const column = this.#columns.find((candidate) => same(candidate.name, name));
      const full = `${this.#name}.${name}`;
      const isOptional = this.expected.optional?.includes(name) ?? false;
      if (!column) {
        yield error(
          'missing_column',
          `The column ${full} is missing.`,
          `ALTER TABLE ${this.#name} ADD "${name}" ${type};`,
        );
        continue;
      }
      const alter = (nullable: boolean): string =>
        `ALTER TABLE ${this.#name} ALTER COLUMN "${name}" ${type} ${nullable ? '' : 'NOT '}NULL;`;
      // SQLite's types are hints and have no lengths.
      if (this.engine === 'sqlserver' && !holds(column.type, type)) {
        yield error(
          'column_type',
          `${full} is ${column.type}, which cannot hold every ${type}.`,
          alter(column.isNullable),
        );
      }
      if (isOptional && !column.isNullable && !(name === 'ModifiedDate' && column.isFilled)) {
        const remedy = name === 'ModifiedDate' ? `Give ${full} the default GETDATE().` : alter(true);
        yield error('required_column', `${full} is required, but imports may leave it empty.`, remedy);
      }
      if (same(name, identity) && !column.isIdentity) {
        yield error(
          'not_identity',
          `${full} is not an identity column.`,
          'Rebuild the table with it as an identity.',
        );
      }
      if (this.expected.unique.flat().includes(name) && /_(CS|BIN2?)(_|$)/i.test(column.collation ?? '')) {
        const message = `${full} has the collation ${column.collation}, so names that differ in letter case do not clash.`;
        yield warning(
          'case_sensitive',
          message,
          'Give the database and the column a case-insensitive collation.',
        );
      }
    }
  }

  *#otherColumns(): Generator<Finding> {
    if (this.expected.readOnly) return;
    const known = Object.keys(this.expected.columns);
    for (const { name, isNullable, isFilled } of this.#columns) {
      if (isNullable || isFilled || known.some((other) => same(other, name))) continue;
      const message = `${this.#name}.${name} is required and has no default, and imports do not fill it.`;
      yield error('required_column', message, 'Give it a default, or allow NULL.');
    }
  }

  *#indexes(): Generator<Finding> {
    const keyOf = (columns: string[]): string =>
      columns
        .map((name) => name.toLowerCase())
        .sort()
        .join();
    const live = this.schema.uniqueIndexes.filter((index) => same(index.table, this.table));
    for (const columns of this.expected.unique) {
      if (live.some((index) => keyOf(index.columns) === keyOf(columns))) continue;
      const create = `CREATE UNIQUE INDEX AK_${this.table}_${columns.join('_')} ON ${this.#name} (${columns.join(', ')});`;
      yield error(
        'missing_unique_index',
        `${this.#name} has no unique index on ${columns.join(', ')}, so imports that race could store a row twice.`,
        this.engine === 'sqlserver' ? create : 'Take its definition from: catalog-ingest migrate --print',
      );
    }
  }

  *#triggers(): Generator<Finding> {
    if (this.expected.readOnly) return;
    for (const { name, isInsteadOf, definition } of this.schema.triggers.filter(({ table }) =>
      same(table, this.table),
    )) {
      const trigger = `The trigger ${name} on ${this.#name}`;
      if (isInsteadOf) {
        const message = `${trigger} runs INSTEAD OF our statements, so the identities that they report cannot be trusted.`;
        yield error('instead_of_trigger', message, 'Rewrite it as an AFTER trigger.');
      }
      if (definition === null) {
        yield warning(
          'unreadable_trigger',
          `${trigger} could not be read.`,
          'Run doctor as a user with VIEW DEFINITION.',
        );
      } else if (/@@IDENTITY\b/i.test(definition.replace(/--.*|\/\*[^]*?\*\//g, ''))) {
        const message = `${trigger} uses @@IDENTITY, which gives one value, and imports insert many rows at once.`;
        yield warning('trigger_uses_identity', message, 'Take the IDs from the "inserted" table instead.');
      }
    }
  }
}

const integerTypes = ['tinyint', 'smallint', 'int'];

/** Whether a column of the live type keeps every value of the expected one, and reads back the same. */
function holds(live: string, expected: string): boolean {
  if (same(live, expected)) return true;
  if (integerTypes.includes(expected)) return integerTypes.indexOf(live) > integerTypes.indexOf(expected);
  if (expected === 'money') return live === 'decimal(19,4)';
  if (expected === 'datetime') return live === 'datetime2';
  const [, liveLength] = /^nvarchar\((\d+|max)\)$/.exec(live) ?? [];
  const [, expectedLength] = /^n(?:var)?char\((\d+)\)$/.exec(expected) ?? [];
  return (
    expectedLength !== undefined && (liveLength === 'max' || Number(liveLength) >= Number(expectedLength))
  );
}

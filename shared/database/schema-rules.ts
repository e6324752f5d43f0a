import { isSameTable, titleOf } from '../mapping/live-table.js';
import { isInsertedInto, tablesFrom } from '../mapping/model.js';
import type { Model } from '../mapping/model.js';
import { error, warning } from './finding.js';
import type { Finding } from './finding.js';
import type { LiveSchema } from './schema.js';
import { tableFindings } from './table-rules.js';

const lowestCompatibilityLevel = 130;
const runMigrate = 'Run: catalog-ingest migrate';

/** Holds a live schema against what the service and its mapping assume. */
export function schemaFindings(schema: LiveSchema, model: Model): Finding[] {
  // The finding about migrations already covers a database that is new.
  const isNew = schema.pendingMigrations.length > 0 && model.hash === undefined;
  return [
    ...databaseFindings(schema, model),
    ...tableFindings(model, schema).filter(({ code }) => !isNew || code !== 'missing_table'),
    ...triggerFindings(schema, model),
  ];
}

function* databaseFindings(
  { compatibilityLevel, unnamedSystemDatabase, pendingMigrations, missingServiceTables }: LiveSchema,
  { hash }: Model,
): Generator<Finding> {
  if (compatibilityLevel !== undefined && compatibilityLevel < lowestCompatibilityLevel) {
    yield error(
      'compatibility_level',
      `The compatibility level is ${compatibilityLevel}, and OPENJSON needs ${lowestCompatibilityLevel}.`,
      `ALTER DATABASE CURRENT SET COMPATIBILITY_LEVEL = ${lowestCompatibilityLevel};`,
    );
  }
  const isFirstUse = missingServiceTables.includes('Receipt');
  if (unnamedSystemDatabase) {
    const message = `SQL_CONNECTION_STRING names no database, and the login's default is the system database ${unnamedSystemDatabase}.`;
    yield isFirstUse
      ? error('unnamed_database', `${message} No tables will be made there.`, 'Add Database=NAME.')
      : warning(
          'unnamed_database',
          `${message} The tables are there.`,
          `Move them to a database of their own, or add Database=${unnamedSystemDatabase}.`,
        );
    if (isFirstUse) return;
  }
  if (pendingMigrations.length > 0 && hash !== undefined) {
    // Without the mapping, that command would make the built-in tables.
    const remedy = `"serve" does that if its user may create tables. Otherwise, as an owner: catalog-ingest migrate --mapping FILE`;
    yield warning('pending_migration', "Some of the service's own tables have yet to be made.", remedy);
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

function* triggerFindings({ triggers }: LiveSchema, { product }: Model): Generator<Finding> {
  const written = tablesFrom(product).filter(isInsertedInto);
  for (const { table, name, isInsteadOf, definition } of triggers) {
    const mapped = written.find((each) => isSameTable(each.table, table));
    if (!mapped) continue;
    const trigger = `The trigger ${name} on ${titleOf(mapped.table)}`;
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

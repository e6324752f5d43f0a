import type { MappingFile } from '../file-schema.js';
import { titleOf } from '../live-table.js';
import type { LiveTable, LiveTables } from '../live-table.js';
import { mappedTables } from '../mapped-tables.js';
import { attachmentQuestions } from './attachments.js';
import { findChildren } from './children.js';
import { kindOf } from './column-kinds.js';
import { FieldScope } from './field-scope.js';
import { listGuesses } from './guesses.js';
import { mapInputColumns } from './input-columns.js';
import { productMatch } from './match.js';
import { ownPhotoParts } from './photo-columns.js';
import { findProductTable } from './product-table.js';
import { listQuestions } from './questions.js';
import { Schema } from './references.js';
import { knownProductFields } from './well-known.js';

export interface Proposal {
  file: MappingFile;
  guesses: string[];
  questions: string[];
  leftOut: string[];
}

/** Proposes a mapping from the schema alone. Throws a Problem if the table is unknown or has no usable key. */
export function proposeMapping(live: LiveTables, tableName: string): Proposal {
  const schema = new Schema(live);
  const table = findProductTable(schema, tableName);
  const scope = new FieldScope(table.columns);
  const columns = mapInputColumns({
    schema,
    scope,
    table,
    root: table,
    known: knownProductFields(table),
    photos: ownPhotoParts(table),
  });
  const match = productMatch(table, columns);
  const { children, leftOut } = findChildren(schema, table, scope);

  const file: MappingFile = {
    format: 1,
    table: schema.nameOf(table),
    ...(match && { match }),
    columns,
    ...(children.length > 0 && { children }),
  };
  const mapped = mappedTables(file, schema.tables);
  const used = mapped.map((part) => part.table);
  return {
    file,
    guesses: listGuesses(schema, mapped),
    questions: [...listQuestions(schema, mapped), ...attachmentQuestions(schema, table, used)],
    leftOut: [...unsupportedColumns(table), ...leftOut],
  };
}

function unsupportedColumns(table: LiveTable): string[] {
  return table.columns
    .filter((column) => kindOf(column) === 'unsupported')
    .map(({ name, type }) => `${titleOf(table)}.${name}: the type ${type} cannot be imported.`);
}

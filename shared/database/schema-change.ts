import type { SchemaAccess } from './schema.js';
import { blocksWrites, tableFindings } from './table-rules.js';
import type { Model } from '../mapping/model.js';

/** The tables are no longer those that the mapping was resolved against. The message names the column, and is safe to show. */
export class SchemaChanged extends Error {}

/** After a failed statement, tells a changed schema from a wrong row or a fault of ours. */
export async function refuseChangedSchema(schema: SchemaAccess, model: Model): Promise<void> {
  const findings = tableFindings(model, await schema.readTables()).filter(blocksWrites);
  if (findings.length > 0)
    throw new SchemaChanged(
      findings
        .slice(0, 3)
        .map(({ message }) => message)
        .join(' '),
    );
}

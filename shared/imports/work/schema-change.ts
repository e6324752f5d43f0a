import type { SchemaAccess } from '../../database/schema.js';
import { blocksWrites, tableFindings } from '../../database/table-rules.js';
import type { Model } from '../../mapping/model.js';

/** The tables are no longer those that the import was accepted for. The message names the column, and is safe to show. */
export class SchemaChanged extends Error {}

/** After a failed write, tells a changed schema from a wrong row or a fault of ours. */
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

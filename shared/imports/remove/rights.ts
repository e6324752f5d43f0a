import type { Right, SchemaAccess } from '../../database/schema.js';
import { Links } from '../../mapping/links.js';
import { bracketed } from '../../mapping/live-table.js';
import type { LiveTables } from '../../mapping/live-table.js';
import { isChild, isInsertedInto, ownedTables, tablesFrom } from '../../mapping/model.js';
import type { Model, Table } from '../../mapping/model.js';
import { wholeModel } from '../../mapping/whole-model.js';

/** The login may not do what a removal takes. The message names the grants, and is safe to show. */
export class MissingGrants extends Error {}

/** As the words between GRANT and TO. */
export function grantOf({ permission, table, columns }: Right): string {
  const names = columns?.map((name) => bracketed({ name })).join(', ');
  return table ? `${permission} ON ${bracketed(table)}${names ? ` (${names})` : ''}` : permission;
}

/** A foreign key that the login cannot see would cascade unchecked, so it must see them all. */
export function rightsToRemove(tables: Table[], links: Links): Right[] {
  const rights = [
    { permission: 'VIEW DEFINITION' } as const,
    ...tables.map((table): Right => ({ permission: 'DELETE', table })),
    ...tables
      .flatMap((table) => links.to(table))
      .map(({ from, columns }): Right => ({
        permission: 'SELECT',
        table: from,
        columns: columns.map(({ name }) => name),
      })),
  ];
  return [...new Map(rights.map((right) => [grantOf(right), right])).values()];
}

/** What IDENTITY_INSERT takes. */
export function rightsToKeepKeys(tables: Table[]): Right[] {
  return tables
    .filter(({ columns }) => columns.some(({ identity }) => identity))
    .map((table) => ({ permission: 'ALTER', table }));
}

export async function requireRights(schema: Pick<SchemaAccess, 'lacking'>, rights: Right[]): Promise<void> {
  const lacking = await schema.lacking(rights);
  if (lacking.length > 0)
    throw new MissingGrants(
      `To remove rows safely, the service's login needs ${lacking.map((right) => `GRANT ${grantOf(right)}`).join('; ')}.`,
    );
}

/** All that deletes and undos can need, beyond what imports do. Without `toKeepKeys`, rows come back under new IDs. */
export function rightsToUndo(model: Model, live: LiveTables): Record<'toRemove' | 'toKeepKeys', Right[]> {
  const whole = wholeModel(model, live, { withLookups: true });
  const made = tablesFrom(whole.product).filter((mapped) => !isChild(mapped) && isInsertedInto(mapped));
  const tables = [...new Set(made.flatMap(ownedTables).map(({ table }) => table))];
  return { toRemove: rightsToRemove(tables, new Links(whole, live)), toKeepKeys: rightsToKeepKeys(tables) };
}

import { identityColumnsOf, objectionTo } from '../../shared/database/identity-rules.js';
import { findTables, titleOf } from '../../shared/mapping/live-table.js';
import { resolveModel, withCatalog } from '../database.js';
import type { DatabaseFlags } from '../database.js';
import { CommandError, exitCodes } from '../exit.js';
import type { ExitCode } from '../exit.js';
import { print, printJson } from '../output.js';

export function reseed(
  name: string,
  flags: DatabaseFlags & { next: bigint; yes?: boolean },
): Promise<ExitCode> {
  return withCatalog(flags, async (catalog) => {
    const columns = identityColumnsOf(await resolveModel(flags, catalog));
    const identities = await catalog.readIdentities(columns);
    const [named, another] = findTables(
      identities.map(({ table }) => table),
      name,
    );
    const identity = identities.find(({ table }) => table === named && !another);
    if (!identity) {
      throw new CommandError(
        exitCodes.refused,
        `The mapped tables with an identity counter are: ${identities.map(({ table }) => titleOf(table)).join(', ') || 'none'}.`,
      );
    }
    const { next, yes = false } = flags;
    const objection = objectionTo(identity, next);
    if (objection) throw new CommandError(exitCodes.refused, objection);

    if (yes) await catalog.setNextIdentity(identity, next);
    const [table, { highest }] = [identity.table.name, identity];
    const stored = highest === null ? 'It is empty.' : `Its highest ID is ${highest}.`;
    if (flags.json)
      printJson({
        table,
        highest: highest === null ? null : toJson(highest),
        next: toJson(next),
        changed: yes,
      });
    else if (yes) print(`The next identity of ${table} is now ${next}. ${stored}`);
    else
      print(
        `The next identity of ${table} would become ${next}. ${stored} Nothing was changed; add --yes to do it.`,
      );
    return exitCodes.ok;
  });
}

function toJson(id: bigint): number | string {
  return Number.isSafeInteger(Number(id)) ? Number(id) : String(id);
}

import { objectionTo } from '../../shared/database/identity-rules.js';
import { withCatalog } from '../database.js';
import type { DatabaseFlags } from '../database.js';
import { CommandError, exitCodes } from '../exit.js';
import type { ExitCode } from '../exit.js';
import { print, printJson } from '../output.js';

export function reseed(
  name: string,
  flags: DatabaseFlags & { next: number; yes?: boolean },
): Promise<ExitCode> {
  return withCatalog(flags, async (catalog) => {
    const identities = await catalog.readIdentities();
    const wanted = name
      .replace(/[[\]]/g, '')
      .replace(/^production\./i, '')
      .toLowerCase();
    const identity = identities.find(({ table }) => table.toLowerCase() === wanted);
    if (!identity) {
      throw new CommandError(
        exitCodes.refused,
        `The tables with an identity are ${identities.map(({ table }) => table).join(', ')}.`,
      );
    }
    const { next, yes = false } = flags;
    const objection = objectionTo(identity, next);
    if (objection) throw new CommandError(exitCodes.refused, objection);

    if (yes) await catalog.setNextIdentity(identity, next);
    const { table, highest } = identity;
    const stored = highest === null ? 'It is empty.' : `Its highest ID is ${highest}.`;
    if (flags.json) printJson({ table, highest, next, changed: yes });
    else if (yes) print(`The next identity of ${table} is now ${next}. ${stored}`);
    else
      print(
        `The next identity of ${table} would become ${next}. ${stored} Nothing was changed; add --yes to do it.`,
      );
    return exitCodes.ok;
  });
}

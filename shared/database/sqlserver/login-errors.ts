import { messageOf } from '../../problem.js';
import { CatalogError, WrongSetting } from '../catalog-error.js';
import { isOutageNumber } from './errors.js';

const cannotOpenDatabase = 4060;
const blockedByFirewall = [40615, 40914];

/**
 * Tells a database that is down from one that we are asking wrongly. `numbers` are those of the errors that the
 * server sent, which the driver does not keep. A failover can look like a wrong login, so neither ends an import.
 */
export function toConnectError(cause: unknown, numbers: number[]): CatalogError {
  const advice = adviceFor(cause as Error & { code?: string }, numbers);
  return advice
    ? new WrongSetting(advice, { cause })
    : new CatalogError('unavailable', messageOf(cause), { cause });
}

function adviceFor(error: Error & { code?: string }, numbers: number[]): string | undefined {
  const { code, message } = error;
  if (numbers.some((number) => number !== cannotOpenDatabase && isOutageNumber(number))) return undefined;
  if (numbers.some((number) => blockedByFirewall.includes(number)))
    return "The database server's firewall turns the service away. Add a rule for it.";
  if (numbers.includes(cannotOpenDatabase))
    return 'The database cannot be opened. Check Database= in SQL_CONNECTION_STRING, and that the login has a user there.';
  if (code === 'ELOGIN' || code === 'EFEDAUTH')
    return 'The database refuses the login. Check the user, the password and Database= in SQL_CONNECTION_STRING.';
  if (code === 'EENCRYPT' || /certificate/i.test(message))
    return "The database server's encryption or certificate is not what SQL_CONNECTION_STRING asks for.";
  if (/ENOTFOUND/.test(message) || (code === 'EINSTLOOKUP' && /not found/i.test(message)))
    return "The database server's name is not known. Check Server= in SQL_CONNECTION_STRING.";
  if (error instanceof TypeError || error instanceof RangeError)
    return 'The driver does not accept a value in SQL_CONNECTION_STRING.';
  return undefined;
}

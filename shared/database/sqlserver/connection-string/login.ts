import { entraIntegrated, entraPassword, servicePrincipal, workloadIdentity } from './entra-logins.js';
import { no } from './reading.js';
import type { Reading } from './reading.js';

export type Environment = Record<string, string | undefined>;

export interface Login {
  /** One of the driver's authentication types, or `workload-identity`, for which it has none. */
  type: string;
  options: Record<string, string | undefined>;
}

const otherLogins = 'Give User ID and Password, or use Authentication=Active Directory Default.';

export function isEntra({ type }: Login): boolean {
  return type !== 'default' && type !== 'ntlm';
}

export function readLogin(reading: Reading, environment: Environment): Login {
  const login = readAuthentication(reading, environment);
  checkIntegratedSecurity(reading, login);
  return login;
}

function readAuthentication(reading: Reading, environment: Environment): Login {
  const method = reading.word('Authentication') ?? 'sqlpassword';
  switch (method) {
    case 'sqlpassword':
    case 'notspecified':
      return passwordLogin(reading);
    case 'ntlm':
      if (namesDomain(reading)) return passwordLogin(reading);
      return refuse(reading, 'which asks for NTLM without a domain', 'Write User ID=DOMAIN\\USER.');
    case 'activedirectorydefault':
      return { type: 'azure-active-directory-default', options: { clientId: reading.text('User ID') } };
    case 'activedirectorymanagedidentity':
    case 'activedirectorymsi':
      return {
        type: 'azure-active-directory-msi-app-service',
        options: { clientId: reading.text('User ID') },
      };
    case 'activedirectoryserviceprincipal':
      return servicePrincipal(reading, environment);
    case 'activedirectoryworkloadidentity':
      return workloadIdentity(reading, environment);
    case 'activedirectorypassword':
      return namesDomain(reading) ? domainLoginInstead(reading) : entraPassword(reading);
    case 'activedirectoryintegrated':
      return namesDomain(reading) ? domainLoginInstead(reading) : entraIntegrated(reading);
    case 'activedirectoryinteractive':
    case 'activedirectorydevicecodeflow':
      return refuse(
        reading,
        'which asks for a person to sign in, and a service has none',
        'Run az login, and use Authentication=Active Directory Default.',
      );
    default:
      return unknownMethod(reading, method);
  }
}

function refuse(reading: Reading, fault: string, remedy: string): Login {
  reading.refuse('Authentication', fault, remedy);
  return { type: 'default', options: {} };
}

function namesDomain(reading: Reading): boolean {
  return /.\\/.test(reading.entries.get('User ID')?.value ?? '');
}

function passwordLogin(reading: Reading): Login {
  const user = reading.text('User ID');
  const password = reading.text('Password');
  const [, domain, userName = user] = /^(.*)\\(.*)$/.exec(user ?? '') ?? [];
  if (domain) return { type: 'ntlm', options: { domain, userName, password: password ?? '' } };
  return { type: 'default', options: { userName, password } };
}

/** node-mssql lets a domain outweigh these methods. */
function domainLoginInstead(reading: Reading): Login {
  reading.warn(
    'Authentication',
    'which is ignored, since a user with a domain logs in with NTLM',
    'Remove it.',
  );
  return passwordLogin(reading);
}

function unknownMethod(reading: Reading, method: string): Login {
  // A misspelt Entra method must not send its secret to the server as a SQL password.
  if (/active|directory|azure|entra|principal|identity/.test(method) || !reading.has('Password')) {
    return refuse(reading, 'whose value is unknown', `Check its spelling. ${otherLogins}`);
  }
  reading.warn('Authentication', 'whose value is unknown and is read as Sql Password', 'Remove it.');
  return passwordLogin(reading);
}

function checkIntegratedSecurity(reading: Reading, login: Login): void {
  const word = reading.word('Integrated Security');
  if (word === undefined || no.test(word) || login.type === 'ntlm') return;
  const fault = 'but the driver cannot log in as the Windows account of the process';
  if (isEntra(login) || login.options.userName) {
    reading.warn('Integrated Security', `${fault}, so the login that the string names is used`, 'Remove it.');
  } else {
    reading.refuse(
      'Integrated Security',
      fault,
      `${otherLogins} For a Windows account, write User ID=DOMAIN\\USER.`,
    );
  }
}

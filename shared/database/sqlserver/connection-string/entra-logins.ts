import type { Keyword } from './keywords.js';
import type { Environment, Login } from './login.js';
import type { Reading } from './reading.js';

export function servicePrincipal(reading: Reading, environment: Environment): Login {
  const clientId = reading.text('User ID') ?? reading.text('Client Id');
  const clientSecret = reading.text('Password') ?? reading.text('Client Secret');
  // SqlClient learns the tenant from the server. This driver must be told.
  const tenantId = reading.text('Tenant Id') ?? environment.AZURE_TENANT_ID;
  requireAll(reading, {
    'User ID': clientId,
    Password: clientSecret,
    'Tenant Id or the setting AZURE_TENANT_ID': tenantId,
  });
  return {
    type: 'azure-active-directory-service-principal-secret',
    options: { clientId, clientSecret, tenantId },
  };
}

export function workloadIdentity(reading: Reading, environment: Environment): Login {
  const clientId = reading.text('User ID') ?? reading.text('Client Id') ?? environment.AZURE_CLIENT_ID;
  const tenantId = reading.text('Tenant Id') ?? environment.AZURE_TENANT_ID;
  const tokenFilePath = environment.AZURE_FEDERATED_TOKEN_FILE;
  requireAll(reading, {
    'User ID or the setting AZURE_CLIENT_ID': clientId,
    'Tenant Id or the setting AZURE_TENANT_ID': tenantId,
    'the setting AZURE_FEDERATED_TOKEN_FILE': tokenFilePath,
  });
  return { type: 'workload-identity', options: { clientId, tenantId, tokenFilePath } };
}

export function entraPassword(reading: Reading): Login {
  const userName = reading.text('User ID');
  const password = reading.text('Password');
  // SqlClient signs in through an app registration of its own. This driver has none.
  const clientId = reading.text('Client Id');
  requireAll(reading, {
    'User ID': userName,
    Password: password,
    'the Client Id of an app registration': clientId,
  });
  const tenantId = reading.text('Tenant Id');
  return { type: 'azure-active-directory-password', options: { userName, password, clientId, tenantId } };
}

/** In node-mssql this one value stands for several methods, and the other keywords choose among them. */
export function entraIntegrated(reading: Reading): Login {
  const hasAll = (...keywords: Keyword[]): boolean => keywords.every((keyword) => reading.has(keyword));
  if (hasAll('Token'))
    return { type: 'azure-active-directory-access-token', options: { token: reading.text('Token') } };
  const clientId = reading.text('Client Id');
  if (hasAll('Client Id', 'Client Secret', 'Tenant Id')) {
    const options = {
      clientId,
      clientSecret: reading.text('Client Secret'),
      tenantId: reading.text('Tenant Id'),
    };
    return { type: 'azure-active-directory-service-principal-secret', options };
  }
  if (clientId && reading.text('MSI Endpoint')) {
    const host = reading.text('MSI Secret') ? 'app-service' : 'vm';
    return { type: `azure-active-directory-msi-${host}`, options: { clientId } };
  }
  reading.warn(
    'Authentication',
    "which logs in with Azure's default credentials and not, as in ADO.NET, with the Windows account",
    'Write Authentication=Active Directory Default, with any client ID as User ID.',
  );
  return { type: 'azure-active-directory-default', options: { clientId } };
}

/** `needs` has each value under the name by which a user would give it. */
function requireAll(reading: Reading, needs: Record<string, string | undefined>): void {
  const missing = Object.keys(needs).filter((name) => !needs[name]);
  if (missing.length > 0)
    reading.refuse('Authentication', 'whose method lacks a value', `Add ${missing.join(', and ')}.`);
}

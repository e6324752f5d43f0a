import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { driverConfig, start, warningsOf } from './support.js';

// These tests look at configuration only. No real credential is made, and nothing connects.
vi.mock('@azure/identity', () => ({
  WorkloadIdentityCredential: class {
    constructor(options) {
      this.getToken = async (scopes) => ({ options, scopes });
    }
  },
}));

beforeEach(() => {
  for (const name of ['AZURE_TENANT_ID', 'AZURE_CLIENT_ID', 'AZURE_FEDERATED_TOKEN_FILE'])
    vi.stubEnv(name, undefined);
});
afterEach(() => vi.unstubAllEnvs());

const entra = (method) => `Authentication=Active Directory ${method}`;
const sqlLogin = ['default', { userName: 'u', password: 'p' }];
const ntlm = ['ntlm', { domain: 'SHOP', userName: 'u', password: 'p' }];
const principal = [
  'azure-active-directory-service-principal-secret',
  { clientId: 'c', clientSecret: 's', tenantId: 't' },
];

it.each([
  ['User=u;PWD=p', ...sqlLogin],
  ['Authentication=Sql Password;UID=u;Password=p', ...sqlLogin],
  ['UID=u;Password={p', 'default', { userName: 'u', password: '{p' }],
  ['UID=u;Password={p}q', 'default', { userName: 'u', password: '{p}q' }],
  ['UID=u;Password="{p}"', 'default', { userName: 'u', password: '{p}' }],
  ['User Id=SHOP\\u;Password=p', ...ntlm],
  ['Authentication=NTLM;User Id=SHOP\\u;Password=p', ...ntlm],
  ['Integrated Security=SSPI;User Id=SHOP\\u;Password=p', ...ntlm],
  [`${entra('Default')};User=c`, 'azure-active-directory-default', { clientId: 'c' }],
  [entra('Managed Identity'), 'azure-active-directory-msi-app-service', {}],
  ['Authentication=ActiveDirectoryMSI;UID=c', 'azure-active-directory-msi-app-service', { clientId: 'c' }],
  [`${entra('Service Principal')};User Id=c;Password=s;Tenant Id=t`, ...principal],
  [`${entra('Service Principal')};Client Id=c;Client Secret=s;Tenant Id=t`, ...principal],
  [`${entra('Integrated')};Client Id=c;Client Secret=s;Tenant Id=t`, ...principal],
  [`${entra('Integrated')};Token=k`, 'azure-active-directory-access-token', { token: 'k' }],
  [`${entra('Integrated')};Client Id=c;MSI Endpoint=e`, 'azure-active-directory-msi-vm', { clientId: 'c' }],
  [
    `${entra('Integrated')};Client Id=c;MSI Endpoint=e;MSI Secret=s`,
    'azure-active-directory-msi-app-service',
    { clientId: 'c' },
  ],
  [
    `${entra('Password')};UID=u;PWD=p;Client Id=c`,
    'azure-active-directory-password',
    { userName: 'u', password: 'p', clientId: 'c' },
  ],
])('logs in with %s', (part, type, options) => {
  expect(driverConfig(`Server=db;${part}`).authentication).toEqual({ type, options });
  expect(warningsOf(`Server=db;${part}`)).toEqual([]);
});

it.each([
  ['UID=u;Password={p}', ...sqlLogin, /Password in braces.*Password="\{VALUE\}"/],
  ['Trusted_Connection=yes;UID=u;PWD=p', ...sqlLogin, /Trusted_Connection/],
  ['Authentication=sql;UID=u;PWD=p', ...sqlLogin, /read as Sql Password/],
  [`${entra('Integrated')};UID=SHOP\\u;PWD=p`, ...ntlm, /NTLM/],
  [
    `${entra('Integrated')};Client Id=c`,
    'azure-active-directory-default',
    { clientId: 'c' },
    /Windows account/,
  ],
  [
    `${entra('MSI')};Client Id=c`,
    'azure-active-directory-msi-app-service',
    {},
    /Client Id, which is ignored/,
  ],
])("keeps node-mssql's meaning of %s, and warns", (part, type, options, warning) => {
  expect(driverConfig(`Server=db;${part}`).authentication).toEqual({ type, options });
  expect(warningsOf(`Server=db;${part}`)).toEqual([expect.stringMatching(warning)]);
});

it.each([
  ['Integrated Security=SSPI', /Integrated Security.*Windows account/],
  ['Trusted_Connection=True', /Trusted_Connection/],
  [`${entra('Interactive')};UID=u`, /az login/],
  [entra('Device Code Flow'), /az login/],
  [`${entra('Service Principal')};UID=c;PWD=s`, /Add Tenant Id or the setting AZURE_TENANT_ID\./],
  [`${entra('Workload Identity')};UID=c;Tenant Id=t`, /Add the setting AZURE_FEDERATED_TOKEN_FILE\./],
  [`${entra('Password')};UID=u;PWD=p`, /Add the Client Id/],
  [`${entra('Servce Principal')};UID=c;PWD=s`, /Authentication, whose value is unknown/],
  ['Authentication=NTLM;UID=u;PWD=p', /without a domain/],
])('refuses %s', (part, refusal) => {
  expect(() => start(`Server=db;${part}`)).toThrow(refusal);
});

it("takes a service principal's tenant from the environment, since SqlClient has no keyword for it", () => {
  vi.stubEnv('AZURE_TENANT_ID', 't');
  const { type, options } = driverConfig(
    `Server=db;${entra('Service Principal')};UID=c;PWD=s`,
  ).authentication;
  expect([type, options]).toEqual(principal);
});

it('asks the workload identity that the string names for the token', async () => {
  vi.stubEnv('AZURE_TENANT_ID', 't');
  vi.stubEnv('AZURE_CLIENT_ID', 'other');
  vi.stubEnv('AZURE_FEDERATED_TOKEN_FILE', 'token.txt');
  const { type, options } = driverConfig(`Server=db;${entra('Workload Identity')};UID=c`).authentication;
  expect(type).toBe('token-credential');
  expect(await options.credential.getToken('scope')).toEqual({
    options: { clientId: 'c', tenantId: 't', tokenFilePath: 'token.txt' },
    scopes: 'scope',
  });
});

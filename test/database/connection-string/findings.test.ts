import { expect, it } from 'vitest';
import { spellings } from '../../../shared/database/sqlserver/connection-string/keywords.js';
import { readConnectionString } from '../../../shared/database/sqlserver/connection-string/read.js';
import { SettingsError } from '../../../shared/settings.js';
import { start, warningsOf } from './support.js';

it.each([
  ['Database=shop', /names no server.*Server=HOST/],
  ['Server=np:db', /named pipe/],
  ['Server=\\\\db\\pipe\\sql\\query', /named pipe/],
  ['Server=lpc:(local)', /shared memory/],
  ['Server=admin:db', /administrator/],
  ['Server=(localdb)\\MSSQLLocalDB', /LocalDB/],
  ...['db:1433', 'db,port', 'db,70000', 'db,1,2', 'tcp:,1433'].map((text) => [
    `Server=${text}`,
    /not a host/,
  ]),
  ['Server=db;Encrypt=Strict', /Encrypt, set to Strict.*Write Encrypt=True/],
  ['Server=db;TrustServerCertificate=off', /TrustServerCertificate, whose value is unknown/],
  ['Server=db;ServerCertificate=nowhere.pem', /ServerCertificate, whose file/],
  ['Server=db;ServerCertificate=package.json', /ServerCertificate, whose file/],
  ['Server=db;AttachDbFilename=shop.mdf', /AttachDBFilename.*another database/],
  ['Password="abc;Server=db', /^(?!.*no server).*quote.*Password/],
  ['Server=np:db;Encrypt=Strict', /named pipe.*Strict/],
])('refuses %s', (text, refusal) => {
  expect(() => start(text)).toThrow(SettingsError);
  expect(() => start(text)).toThrow(refusal);
});

it.each([
  ['Column Encryption Setting=Enabled', /Column Encryption Setting.*Always Encrypted/],
  ['Failover Partner=other', /Failover Partner.*mirror/],
  ['Load Balance Timeout=30', /Load Balance Timeout/],
  ['Pooling=false', /Pooling/],
  ['Net=dbnmpntw', /Net, .*TCP/],
  ['Port=14330', /Port.*Server=HOST,PORT/],
  ['Driver={ODBC Driver 18 for SQL Server}', /Driver, which is ignored/],
  ['AttachDbFilename=shop.mdf;Database=shop', /AttachDBFilename/],
  ['TrustServerCertificate=true;ServerCertificate=db.pem', /ServerCertificate.*not checked/],
  ['Encrypt=false;HostNameInCertificate=db', /HostNameInCertificate.*not checked/],
  ['Databse=shop', /unknown keyword in part 2.*Did you mean Database\?/],
  ['UserId=u', /Did you mean User ID\?/],
  ['Flavour=mint', /unknown keyword in part 2.*Correct it/],
  ['constructor=x', /unknown keyword in part 2/],
  ['Password=ab;cd', /no = in part 3.*double quotes/],
])('starts with %s, and warns', (part, warning) => {
  expect(start(`Server=db;${part}`).engine).toBe('sqlserver');
  expect(warningsOf(`Server=db;${part}`)).toEqual([expect.stringMatching(warning)]);
});

const dotNetOnly =
  /^(Asynchronous Processing|Enlist|Persist Security Info|Transaction Binding|Type System Version)$/;

it('lets no keyword pass without an effect or a finding', () => {
  const plain = JSON.stringify(readConnectionString('Network Address=db', {}));
  const silent = spellings
    .filter(({ keyword }) => !dotNetOnly.test(keyword))
    .filter(
      ({ name }) => JSON.stringify(readConnectionString(`Network Address=db;${name}=700`, {})) === plain,
    );
  expect(silent).toEqual([]);
});

it('shows no value, and no piece of a badly quoted one', () => {
  const values = [
    'hunter2',
    '{hunter2}',
    '"hunter2',
    '9hunter2',
    'a;hunter2',
    'a;hunter2=b',
    'a;hunter2="b',
    'np:hunter2',
  ];
  const texts = spellings.flatMap(({ name }) => values.map((value) => `Server=db;${name}=${value}`));
  const findings = texts.flatMap((text) => readConnectionString(text, {}).findings);
  expect(findings.length).toBeGreaterThan(texts.length);
  expect(findings.filter((finding) => /hunter/i.test(JSON.stringify(finding)))).toEqual([]);
});

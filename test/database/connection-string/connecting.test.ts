import { X509Certificate } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { beforeAll, expect, it, vi } from 'vitest';
import { checkCertificateBeforeLogin } from '../../../shared/database/sqlserver/check-certificate.js';
import { connectionConfig } from '../../../shared/database/sqlserver/connection-config.js';
import { Connection } from '../../../shared/database/sqlserver/connection.js';
import { tsqlConnectionString } from '../../support/database.js';
import { onTsql } from '../../support/engines.js';
import { newFolder } from '../../support/folders.js';

const configWith = (part) =>
  connectionConfig({ connectionString: `${tsqlConnectionString};${part}`, poolSize: 1 });

async function ask(config, text = 'SELECT 1 AS n', parameters = {}) {
  const connection = new Connection(config);
  const [[row]] = await connection.run({ text, parameters }).finally(() => connection.close());
  return row.n;
}

function fileOf(contents) {
  const path = join(newFolder(), 'server.cer');
  writeFileSync(path, contents);
  return path;
}

it('sends no login without a handshake of its own, when there is a rule for the certificate', () => {
  const sendLogin = vi.fn();
  const driver = Object.assign(new EventEmitter(), { sendLogin7Packet: sendLogin });
  checkCertificateBeforeLogin(driver, { otherHostName: 'db' });
  expect(() => driver.sendLogin7Packet()).toThrow(/no encryption/);
  driver.emit('secure', { authorized: true, getPeerCertificate: () => ({}) });
  driver.sendLogin7Packet();
  expect(() => driver.sendLogin7Packet()).toThrow(/no encryption/);
  expect(sendLogin).toHaveBeenCalledOnce();
});

onTsql('a connection string', () => {
  it('leaves implicit transactions off with Transaction Binding', async () => {
    expect(await ask(configWith('Transaction Binding=Implicit Unbind'), 'SELECT @@OPTIONS & 2 AS n')).toBe(0);
  });

  it('connects with Connect Timeout=0', async () => {
    expect(await ask(configWith('Connect Timeout=0'))).toBe(1);
  });

  it('connects to the port that follows an instance', async () => {
    const { server, port } = configWith('');
    expect(await ask(configWith(`Data Source=tcp:${server}\\NOWHERE,${port}`))).toBe(1);
  });

  it('tells the server the Application Name', async () => {
    expect(await ask(configWith('Application Name="a;b"'), 'SELECT APP_NAME() AS n')).toBe('a;b');
  });

  it.each([
    'Packet Size=512',
    'Packet Size=32768',
    'Packet Size=4096;Encrypt=true;TrustServerCertificate=true',
    'Packet Size=32768;Encrypt=true;TrustServerCertificate=true',
  ])('sends a request of many packets with %s', async (part) => {
    const text = 'x'.repeat(200_000);
    const length = await ask(configWith(part), 'SELECT LEN(@text) AS n', { text });
    expect(Number(length)).toBe(text.length);
  });
});

onTsql("the server's certificate", () => {
  const checked = 'Encrypt=true;TrustServerCertificate=false';
  let certificate;

  beforeAll(async () => {
    const keep = (socket) => (certificate = new X509Certificate(socket.getPeerCertificate().raw));
    const config = configWith('Encrypt=true;TrustServerCertificate=true');
    await ask({ ...config, beforeConnect: (driver) => driver.on('secure', keep) });
  });

  const itWithTls = (title, test) =>
    it(title, (context) => {
      context.skip(!certificate, 'The server has no TLS');
      return test(context);
    });

  itWithTls('passes if it is the ServerCertificate, as PEM or DER', async () => {
    for (const contents of [certificate.toString(), certificate.raw]) {
      expect(await ask(configWith(`${checked};Server Certificate=${fileOf(contents)}`))).toBe(1);
    }
  });

  itWithTls('fails if it is not the ServerCertificate', async () => {
    const config = configWith(`${checked};ServerCertificate=${fileOf(rootCertificates[0])}`);
    await expect(ask(config)).rejects.toThrow(/not the one that ServerCertificate names/);
  });

  itWithTls('must be trusted and have the HostNameInCertificate', async ({ skip }) => {
    skip(certificate.issuer !== certificate.subject, 'The certificate is not self-signed');
    const name =
      /DNS:([^,]+)/.exec(certificate.subjectAltName)?.[1] ?? /CN=(.*)/.exec(certificate.subject)[1];
    const trusted = { ca: certificate.toString() };

    /** Reaches the test server under a name that its certificate does not have. */
    function askAs(hostName, cryptoCredentialsDetails) {
      const config = configWith(`${checked};HostNameInCertificate=${hostName}`);
      const options = { ...config.options, serverName: 'alias.invalid', cryptoCredentialsDetails };
      return ask({ ...config, options });
    }
    expect(await askAs(name, trusted)).toBe(1);
    await expect(askAs('other.invalid', trusted)).rejects.toThrow(/names neither/);
    await expect(askAs(name, {})).rejects.toThrow(/not trusted/);
  });
});

import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { no, yes } from './reading.js';
import type { Reading } from './reading.js';

/** A test of the server's certificate that the driver cannot make itself. */
export type CertificateRule = { exactly: Buffer } | { otherHostName: string };

export interface Encryption {
  encrypt: boolean;
  trustServerCertificate: boolean;
  certificateRule?: CertificateRule;
}

export function readEncryption(reading: Reading): Encryption {
  const encrypt = readEncrypt(reading);
  const trustServerCertificate = readTrust(reading);
  const checksCertificate = encrypt && !trustServerCertificate;
  const certificateRule = checksCertificate ? readCertificateRule(reading) : undefined;
  return { encrypt, trustServerCertificate, certificateRule };
}

function readEncrypt(reading: Reading): boolean {
  const word = reading.word('Encrypt');
  if (word === 'optional') return false;
  if (word === 'mandatory') return true;
  if (word !== 'strict') return reading.flag('Encrypt') ?? true;

  // tedious 19 then puts several packets into one TLS record, and SQL Server hangs up. Its fix needs Node 22.
  reading.refuse(
    'Encrypt',
    'set to Strict, with which the driver loses the connection at every request of more than one packet',
    "Write Encrypt=True, which also encrypts and checks the server's certificate. The server must not force strict encryption.",
  );
  return true;
}

function readTrust(reading: Reading): boolean {
  const word = reading.word('TrustServerCertificate');
  if (word === undefined || no.test(word)) return false;
  if (yes.test(word)) return true;
  // Taken for true, as other flags are, a misspelt "false" would accept any certificate.
  reading.refuse('TrustServerCertificate', 'whose value is unknown', 'Write true or false.');
  return false;
}

function readCertificateRule(reading: Reading): CertificateRule | undefined {
  const path = reading.text('ServerCertificate');
  if (!path) {
    const otherHostName = reading.text('HostNameInCertificate');
    return otherHostName ? { otherHostName } : undefined;
  }
  try {
    return { exactly: new X509Certificate(readFileSync(path)).raw };
  } catch {
    reading.refuse(
      'ServerCertificate',
      'whose file cannot be read as a certificate',
      "Give the path of the server's certificate, in PEM or DER form.",
    );
    return undefined;
  }
}

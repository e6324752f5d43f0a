import type { EventEmitter } from 'node:events';
import { checkServerIdentity } from 'node:tls';
import type { TLSSocket } from 'node:tls';
import type { CertificateRule } from './connection-string/encryption.js';

export interface LoggingIn extends EventEmitter {
  sendLogin7Packet(): void;
}

/**
 * Applies a rule in place of the driver's own check. The driver has no hook between the handshake and the login,
 * so this wraps the method that sends the login: a server that fails never sees a password or a token.
 */
export function checkCertificateBeforeLogin(driver: LoggingIn, rule: CertificateRule): void {
  let secured: TLSSocket | undefined;
  driver.on('secure', (socket: TLSSocket) => (secured = socket));
  const sendLogin = driver.sendLogin7Packet.bind(driver);
  driver.sendLogin7Packet = () => {
    const objection = secured
      ? objectionTo(secured, rule)
      : 'The server offers no encryption, and so no certificate.';
    // A retry or a redirection makes a new handshake, which must pass by itself.
    secured = undefined;
    if (objection) throw new Error(objection);
    sendLogin();
  };
}

function objectionTo(socket: TLSSocket, rule: CertificateRule): string | undefined {
  const certificate = socket.getPeerCertificate();
  if ('exactly' in rule) {
    if (certificate.raw?.equals(rule.exactly)) return undefined;
    return "The server's certificate is not the one that ServerCertificate names.";
  }
  // The host's own name still passes: Azure SQL redirects a login to a host with another certificate.
  if (socket.authorized) return undefined;
  // Node looks at the name last, so this code means that the chain is sound.
  const code = String(socket.authorizationError);
  if (code !== 'ERR_TLS_CERT_ALTNAME_INVALID') return `The server's certificate is not trusted (${code}).`;
  const mismatch = checkServerIdentity(rule.otherHostName, certificate);
  return mismatch && "The server's certificate names neither the server nor HostNameInCertificate.";
}

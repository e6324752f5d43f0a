import { isIPv6 } from 'node:net';
import type { Reading } from './reading.js';

export interface Address {
  server: string;
  port?: number;
  instanceName?: string;
}

const defaultPort = 1433;
const thisMachine = /^(\.|\(\.\)|\(local\)|\(localdb\))$/i;
const remedy = 'Write Server=HOST,PORT or Server=HOST\\INSTANCE, for a server that listens on TCP.';

const otherTransports: [RegExp, string][] = [
  [/^(np:|\\\\)/i, 'a named pipe'],
  [/^lpc:/i, 'shared memory'],
  [/^admin:/i, 'the dedicated administrator connection'],
  [/^\(localdb\)\s*\\/i, 'LocalDB'],
];

export function readAddress(reading: Reading): Address {
  const text = reading.text('Data Source')?.trim() ?? '';
  const transport = otherTransports.find(([pattern]) => pattern.test(text))?.[1];
  const address = transport ? undefined : parseAddress(text.replace(/^tcp:/i, ''));
  if (address) return address;

  if (transport)
    reading.refuse('Data Source', `which asks for ${transport}, and the driver has only TCP`, remedy);
  else if (text) reading.refuse('Data Source', 'which is not a host with a port or an instance', remedy);
  else {
    const example = 'Server=HOST,1433;Database=NAME;User Id=USER;Password=PASSWORD';
    reading.report('error', 'names no server', `It must look like ${example}.`);
  }
  return { server: '' };
}

function parseAddress(text: string): Address | undefined {
  // The port and the instance may come in either order.
  const [host = '', ...suffixes] = text.split(/(?=[,\\])/);
  const after = (mark: string): string[] =>
    suffixes.filter((suffix) => suffix.startsWith(mark)).map((suffix) => suffix.slice(1).trim());
  const [portText, ...morePorts] = after(',');
  const [instanceName, ...moreInstances] = after('\\');
  const server = parseHost(host.trim());
  if (!server || morePorts.length > 0 || moreInstances.length > 0) return undefined;
  if (!portText) return instanceName ? { server, instanceName } : { server, port: defaultPort };

  // With a port, the instance is left out: the driver would drop the port and ask SQL Server Browser.
  const port = Number(portText);
  return /^\d+$/.test(portText) && port >= 1 && port <= 65_535 ? { server, port } : undefined;
}

function parseHost(host: string): string | undefined {
  if (thisMachine.test(host)) return 'localhost';
  const unbracketed = host.replace(/^\[(.*)\]$/, '$1');
  if (isIPv6(unbracketed)) return unbracketed;
  return /^[^\s:,\\/[\]]+$/.test(host) ? host : undefined;
}

import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import type { LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';

export type Resolver = (hostname: string) => Promise<LookupAddress[]>;

export const systemResolver: Resolver = (hostname) => lookup(hostname, { all: true });

export class PrivateAddress extends Error {}

/** It lies in a public range, and leads to the platform's own services from inside Azure. */
const azurePlatform = '168.63.129.16';
const globalUnicast = ipaddr.parseCIDR('2000::/3');

export function isPublicAddress(text: string): boolean {
  if (!ipaddr.isValid(text)) return false;
  // This takes an IPv4 address out of its IPv6 wrapping.
  const address = ipaddr.process(text);
  if (address.range() !== 'unicast') return false;
  return address.kind() === 'ipv4' ? address.toString() !== azurePlatform : address.match(globalUnicast);
}

/**
 * The socket connects to the very addresses that were checked here, so a name cannot answer one way for the check
 * and another for the connection. Node does not ask it about a host that is an address already.
 */
export function publicLookup(resolve: Resolver): LookupFunction {
  return (hostname, { all }, done) => {
    resolve(hostname).then(
      (addresses) => {
        const [first] = addresses;
        if (!first || !addresses.every(({ address }) => isPublicAddress(address)))
          done(new PrivateAddress(`${hostname} is not a public address`), []);
        else if (all) done(null, addresses);
        else done(null, first.address, first.family);
      },
      (error: Error) => done(error, []),
    );
  };
}

import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { Problem } from '../shared/problem.js';

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

/**
 * Any web page that the user visits can send requests to this machine. A foreign Origin gives such a page away,
 * and a foreign Host gives away one that has pointed its own name at 127.0.0.1.
 */
export function checkOrigin({ host = '', origin }: IncomingHttpHeaders, listensOnLoopback: boolean): void {
  if (listensOnLoopback && !isLoopback(host.replace(/:\d+$/, ''))) {
    throw new Problem(
      403,
      'foreign_host',
      'This server answers only as localhost. For other names, start it with --host and a key.',
    );
  }
  if (origin !== undefined && origin.replace(/^https?:\/\//, '').toLowerCase() !== host.toLowerCase()) {
    throw new Problem(403, 'foreign_origin', 'Pages from another origin may not call this server.');
  }
}

export function checkKey(given: string | null, key: string): void {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  if (given === null || !timingSafeEqual(digest(given), digest(key))) {
    throw new Problem(
      401,
      'unauthorized',
      'The key is missing or wrong. Send it in the header x-functions-key.',
    );
  }
}

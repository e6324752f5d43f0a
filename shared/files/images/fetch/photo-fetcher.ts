import http from 'node:http';
import type { IncomingMessage } from 'node:http';
import https from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import { limits, megabyte } from '../../limits.js';
import { FetchFailure, failureOfError, failureOfStatus } from './fetch-failure.js';
import { notListed, parseUrl } from './photo-hosts.js';
import type { PhotoHosts } from './photo-hosts.js';
import { publicLookup, systemResolver } from './public-lookup.js';
import type { Resolver } from './public-lookup.js';

export const fetchLimits = {
  bytes: limits.imageBytes,
  redirects: 5,
  tries: 3,
  /** It doubles with each try. */
  firstWaitMs: 500,
  silenceMs: 10_000,
  tryMs: 30_000,
  /** For all tries and the waits between them. */
  totalMs: 60_000,
};

const redirectStatuses = [301, 302, 303, 307, 308];

// A CDN picks the format by `accept`. A fixed one gets the same bytes at each import.
const headers = {
  accept: 'image/jpeg,image/png,image/gif,*/*;q=0.5',
  'accept-encoding': 'identity',
  'user-agent': 'catalog-ingest',
};

/** Downloads from the listed hosts, and from no other. */
export class PhotoFetcher {
  #agents: Record<'http' | 'https', http.Agent>;

  /** The agents are its own, so that it never reuses a connection whose address was not checked. */
  constructor(
    private readonly hosts: PhotoHosts,
    resolve: Resolver = systemResolver,
    private readonly limit = fetchLimits,
  ) {
    const options = { lookup: publicLookup(resolve), keepAlive: true, timeout: limit.silenceMs };
    this.#agents = { http: new http.Agent(options), https: new https.Agent(options) };
  }

  async fetch(url: string): Promise<Buffer | FetchFailure> {
    const { tries, firstWaitMs, tryMs, totalMs } = this.limit;
    const deadline = Date.now() + totalMs;
    for (let tried = 1; ; tried++) {
      const result = await this.#try(url, Math.min(tryMs, Math.max(0, deadline - Date.now())));
      if (!(result instanceof FetchFailure) || !result.retry || tried === tries) return result;
      const { afterMs = 0 } = result.retry;
      const waitMs = Math.max(afterMs, firstWaitMs * 2 ** (tried - 1));
      if (Date.now() + waitMs >= deadline) {
        const wish = afterMs > 0 ? `, and asked to wait ${Math.ceil(afterMs / 1000)} s` : '';
        return new FetchFailure(result.message + wish);
      }
      await sleep(waitMs);
    }
  }

  async #try(url: string, withinMs: number): Promise<Buffer | FetchFailure> {
    const signal = AbortSignal.timeout(withinMs);
    try {
      return await this.#readBody(await this.#follow(url, signal));
    } catch (error) {
      return signal.aborted ? new FetchFailure('the server took too long') : failureOfError(error);
    }
  }

  async #follow(first: string, signal: AbortSignal): Promise<IncomingMessage> {
    let url = parseUrl(first);
    for (let redirects = 0; redirects <= this.limit.redirects; redirects++) {
      if (!url) throw new FetchFailure('it does not lead to a valid URL');
      if (!this.hosts.allows(url))
        throw new FetchFailure(`${redirects > 0 ? 'it redirects, and ' : ''}${notListed(url)}`);
      if (url.username || url.password) throw new FetchFailure('a URL may not hold a login');

      const response = await this.#get(url, signal);
      if (response.statusCode === 200) return response;
      response.destroy();
      const { location } = response.headers;
      if (!location || !redirectStatuses.includes(response.statusCode ?? 0)) throw failureOfStatus(response);
      // Node reads a header as Latin-1, and servers that do not escape a name send UTF-8.
      const target = Buffer.from(location, 'latin1').toString();
      url = URL.canParse(target, url.href) ? new URL(target, url) : undefined;
    }
    throw new FetchFailure(`it redirects more than ${this.limit.redirects} times`);
  }

  #get(url: URL, signal: AbortSignal): Promise<IncomingMessage> {
    const [client, agent] =
      url.protocol === 'https:' ? [https, this.#agents.https] : [http, this.#agents.http];
    return new Promise((resolve, reject) => {
      let response: IncomingMessage | undefined;
      const options = { agent, headers, signal, timeout: this.limit.silenceMs };
      const request = client.get(url, options, (answer) => resolve((response = answer)));
      request.on('error', reject);
      request.on('timeout', () =>
        (response ?? request).destroy(new FetchFailure('the server did not answer in time', {})),
      );
      // An answer such as 101 ends the request with neither a response nor an error.
      request.on('close', () => reject(new FetchFailure('the server closed the connection', {})));
    });
  }

  /** The declared length saves the download. The count is what holds. */
  async #readBody(response: IncomingMessage): Promise<Buffer> {
    const { bytes } = this.limit;
    const tooLarge = (): FetchFailure => new FetchFailure(`it is larger than ${bytes / megabyte} MB`);
    if (Number(response.headers['content-length']) > bytes) {
      response.destroy();
      throw tooLarge();
    }
    const pieces: Buffer[] = [];
    let size = 0;
    for await (const piece of response as AsyncIterable<Buffer>) {
      size += piece.length;
      if (size > bytes) throw tooLarge();
      pieces.push(piece);
    }
    return Buffer.concat(pieces);
  }
}

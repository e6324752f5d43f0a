import { describe, expect, it } from 'vitest';
import { retryAfterMs } from '../../shared/files/images/fetch/fetch-failure.js';
import { PhotoFetcher, fetchLimits } from '../../shared/files/images/fetch/photo-fetcher.js';
import { PhotoHosts } from '../../shared/files/images/fetch/photo-hosts.js';
import { answer, usePhotoServer } from '../support/photo-server.js';

describe('fetching a photo', () => {
  const [shop, other] = [usePhotoServer(), usePhotoServer()];
  const toLoopback = async () => [{ address: '127.0.0.1', family: 4 }];
  const named = () => `http://shop.example:${other.port}`;

  /** The body, or why there is none. */
  async function get(path, limits = {}, resolve = toLoopback) {
    const hosts = new PhotoHosts(`${shop.origin},${named()},shop.example:${other.port}`);
    const fetcher = new PhotoFetcher(hosts, resolve, { ...fetchLimits, firstWaitMs: 5, ...limits });
    const result = await fetcher.fetch(path.startsWith('/') ? shop.origin + path : path);
    return result.message ?? result.toString();
  }

  it('follows redirects within the list', async () => {
    shop.routes = {
      '/a': answer(301, { location: 'b?x=1' }),
      '/b?x=1': answer(307, { location: `${shop.origin}/c` }),
      '/c': 'photo',
    };
    expect(await get('/a')).toBe('photo');
  });

  it('asks no server that is not listed, at first or after a redirect', async () => {
    shop.routes = {
      '/a': answer(302, { location: '/b' }),
      '/b': answer(302, { location: `${other.origin}/c` }),
    };
    expect(await get(`${other.origin}/c`)).toMatch(/not in the setting PHOTO_HOSTS/);
    expect(await get('/a')).toMatch(/redirects.*not in the setting PHOTO_HOSTS/);
    expect(other.requests).toEqual([]);
  });

  it('refuses a listed name that leads to loopback, at first or after a redirect', async () => {
    shop.routes = { '/a': answer(302, { location: `${named()}/b` }) };
    for (const url of [`${named()}/b`, `https://shop.example:${other.port}/b`, '/a'])
      expect(await get(url)).toMatch(/private or loopback/);
    expect(other.requests).toEqual([]);
  });

  it('says that a name is not known', async () => {
    const unknown = () => Promise.reject(Object.assign(new Error(), { code: 'ENOTFOUND' }));
    expect(await get(`${named()}/a`, {}, unknown)).toBe('its host name is not known');
  });

  it('sends no login', async () => {
    expect(await get(`http://me:secret@127.0.0.1:${shop.port}/a`)).toMatch(/login/);
    expect(shop.requests).toEqual([]);
  });

  const never = () => {};
  const hangUp = (response) => response.destroy();
  const stall = (response) => response.write('pho');
  const cutShort = (response) =>
    response.writeHead(200, { 'content-length': 9 }).write('pho', () => response.destroy());
  const upgrade = answer(101, { connection: 'upgrade', upgrade: 'other' });
  const undeclared = (response) => response.write('x'.repeat(101), () => response.end());

  it.each([
    ['a missing photo', answer(404), /answered 404/, 1],
    ['a failing server', answer(503), /answered 503/, 3],
    ['a long Retry-After', answer(429, { 'retry-after': '3600' }), /429, and asked to wait 3600 s/, 1],
    ['a circle of redirects', answer(302, { location: '/a' }), /more than 5 times/, 6],
    ['silence', never, /did not answer in time/, 3],
    ['silence in the body', stall, /did not answer in time/, 3],
    ['a dropped connection', hangUp, /connection failed/, 3],
    ['a body that is cut short', cutShort, /connection failed/, 3],
    ['another protocol', upgrade, /connection/, 3],
    ['too many declared bytes', answer(200, { 'content-length': 101 }), /larger than/, 1],
    ['too many bytes', undeclared, /larger than/, 1],
  ])('gives up on %s', async (_title, route, message, requests) => {
    shop.routes = { '/a': route };
    expect(await get('/a', { silenceMs: 700, bytes: 100 })).toMatch(message);
    expect(shop.requests).toHaveLength(requests);
  });

  it('gives up on a body that never ends', async () => {
    shop.routes['/a'] = (response) => {
      const timer = setInterval(() => response.write('x'), 20);
      response.on('close', () => clearInterval(timer));
    };
    expect(await get('/a', { tryMs: 300 })).toBe('the server took too long');
  });

  it('tries again, and no sooner than Retry-After says', async () => {
    const times = [];
    shop.routes['/a'] = (response, nth) => {
      times.push(performance.now());
      if (nth === 1) answer(429, { 'retry-after': '1' })(response);
      else response.end('photo');
    };
    expect(await get('/a')).toBe('photo');
    expect(times[1] - times[0]).toBeGreaterThan(990);
  });

  it('reads Retry-After as a date too', () => {
    const now = Date.parse('2030-01-01T00:00:00Z');
    const headers = ['Tue, 01 Jan 2030 00:00:07 GMT', 'Mon, 31 Dec 2029 00:00:00 GMT', 'soon'];
    expect(headers.map((header) => retryAfterMs(header, now))).toEqual([7000, 0, undefined]);
  });
});

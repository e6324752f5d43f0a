import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { PhotoHosts, parseUrl } from '../../shared/files/images/fetch/photo-hosts.js';
import {
  PrivateAddress,
  isPublicAddress,
  publicLookup,
} from '../../shared/files/images/fetch/public-lookup.js';
import { readSettings } from '../../shared/settings.js';

// Nothing here opens a connection.
describe('PHOTO_HOSTS', () => {
  const hosts = new PhotoHosts(
    ' CDN.shop.example, *.img.example ,http://10.0.0.5:8080/, bücher.example:8443,http://[::1]:81,',
  );
  const settingsWith = (list) =>
    readSettings({
      SQLITE_PATH: 'x.db',
      AzureWebJobsStorage: 'UseDevelopmentStorage=true',
      PHOTO_HOSTS: list,
    });

  it.each([
    'https://cdn.shop.example/a.jpg',
    'HTTPS://CDN.SHOP.EXAMPLE:443/a.jpg',
    '//cdn.shop.example/a.jpg',
    'https://a.b.img.example/a.jpg',
    'http://10.0.0.5:8080/a.jpg',
    'https://xn--bcher-kva.example:8443/a.jpg',
    'http://[::1]:81/a.jpg',
  ])('allows %s', (url) => expect(hosts.allows(parseUrl(url))).toBe(true));

  it.each([
    'http://cdn.shop.example/a.jpg',
    'ftp://cdn.shop.example/a.jpg',
    'https://cdn.shop.example:8443/a.jpg',
    'https://x.cdn.shop.example/a.jpg',
    'https://cdn.shop.example.other.example/a.jpg',
    'https://cdn.shop.example@other.example/a.jpg',
    'https://other.example\\@cdn.shop.example/a.jpg',
    'https://img.example/a.jpg',
    'https://otherimg.example/a.jpg',
    'http://10.0.0.5/a.jpg',
    'https://10.0.0.5:8080/a.jpg',
  ])('does not allow %s', (url) => expect(hosts.allows(parseUrl(url))).toBe(false));

  it('is empty by default', () => {
    expect([undefined, ' '].map((list) => settingsWith(list).photoHosts.isEmpty)).toEqual([true, true]);
  });

  it.each([
    '*',
    '*.com',
    '*.0.0.1',
    'a.*.example',
    'a.example b.example',
    'a.example;b.example',
    'a.example/img',
    'ftp://a.example',
    'a.example:port',
    '.a.example',
  ])('stops the start at %j', (entry) =>
    expect(() => settingsWith(`ok.example,${entry}`)).toThrow(`PHOTO_HOSTS has "${entry}"`),
  );

  it('does not repeat a password', () => {
    expect(() => settingsWith('https://me:secret@a.example')).toThrow(/^(?!.*secret).*PHOTO_HOSTS.*login/);
  });
});

describe('the address of a listed name', () => {
  it.each([
    ...[
      '127.0.0.1',
      '0.0.0.0',
      '10.1.2.3',
      '172.16.0.1',
      '192.168.1.1',
      '169.254.1.1',
      '100.64.0.1',
      '224.0.0.1',
      '168.63.129.16',
    ],
    ...[
      '::',
      '::1',
      'fe80::1',
      'fec0::1',
      'fd00::1',
      '::ffff:10.0.0.1',
      '::a00:1',
      '64:ff9b::a00:1',
      '2002:a00:1::',
      'nonsense',
    ],
  ])('may not be %s', (address) => expect(isPublicAddress(address)).toBe(false));

  it.each(['93.184.216.34', '172.32.0.1', '2606:2800:220:1::1', '::ffff:93.184.216.34'])(
    'may be %s',
    (address) => expect(isPublicAddress(address)).toBe(true),
  );

  it('goes to the socket as it was checked, and only if all are public', async () => {
    const [open, inner] = ['93.184.216.34', '10.0.0.1'].map((address) => ({ address, family: 4 }));
    const lookUp = (addresses, all) =>
      promisify(publicLookup(async () => addresses))('shop.example', { all });
    expect(await lookUp([open], true)).toEqual([open]);
    expect(await lookUp([open], false)).toBe(open.address);
    await expect(lookUp([open, inner], true)).rejects.toThrow(PrivateAddress);
  });
});

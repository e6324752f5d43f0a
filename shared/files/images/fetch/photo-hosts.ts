import { quote } from '../../../problem.js';

interface Origin {
  protocol: string;
  /** For a pattern, what follows the star. */
  hostname: string;
  port: string;
  isPattern: boolean;
}

/** The message follows the setting's name, and quotes no entry that could hold a password. */
export class BadHostList extends Error {}

/** Undefined for a text that is no URL. One that leaves out the scheme means HTTPS. */
export function parseUrl(text: string): URL | undefined {
  const whole = text.startsWith('//') ? `https:${text}` : text;
  return URL.canParse(whole) ? new URL(whole) : undefined;
}

function readEntry(entry: string): Origin | undefined {
  const [, scheme = 'https://', star, host] = /^(https?:\/\/)?(\*\.)?([^\s/\\?#@*]+)\/?$/i.exec(entry) ?? [];
  // With a label in the star's place, a pattern of numbers is no valid host.
  const url = host === undefined ? undefined : parseUrl(`${scheme}${star ? 'x.' : ''}${host}`);
  if (!url || !/^([\w-]+(\.[\w-]+)*|\[.+\])$/.test(url.hostname)) return undefined;
  const { protocol, port } = url;
  if (!star) return { protocol, port, hostname: url.hostname, isPattern: false };
  const isWholeTopLevel = url.hostname.split('.').length < 3;
  return isWholeTopLevel ? undefined : { protocol, port, hostname: url.hostname.slice(1), isPattern: true };
}

/** The servers from which the operator lets photos be fetched. */
export class PhotoHosts {
  #origins: Origin[];

  constructor(list = '') {
    const entries = list.split(',').map((entry) => entry.trim());
    this.#origins = entries.filter(Boolean).map((entry) => {
      const origin = readEntry(entry);
      if (origin) return origin;
      const shown = /[@?=]/.test(entry) ? 'an entry with a login or a query' : quote(entry);
      throw new BadHostList(
        `has ${shown}. Separate entries by commas, each such as cdn.example.com, *.example.com or http://10.0.0.5:8080, with no path`,
      );
    });
  }

  get isEmpty(): boolean {
    return this.#origins.length === 0;
  }

  allows(url: URL): boolean {
    return this.#origins.some(
      ({ protocol, hostname, port, isPattern }) =>
        url.protocol === protocol &&
        url.port === port &&
        (isPattern ? url.hostname.endsWith(hostname) : url.hostname === hostname),
    );
  }
}

/** Also for a scheme that has no origin. */
export function notListed({ protocol, host }: URL): string {
  return `${protocol}//${host} is not in the setting PHOTO_HOSTS`;
}

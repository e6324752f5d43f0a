import { SaxesParser } from 'saxes';
import type { SaxesTagPlain } from 'saxes';
import { quote } from '../../problem.js';
import type { Problem } from '../../problem.js';
import { limits, tooLarge } from '../limits.js';
import { unreadable, unsupported } from '../source.js';
import type { Text } from './text.js';

export interface FeedItem {
  line: number;
  /** By the names of its elements, without their prefixes. */
  values: Map<string, string>;
}

interface Element {
  name: string;
  isGoogles: boolean;
  text: string;
  /** The texts of the elements inside it. */
  parts: string[];
}

const googleNamespace = /^https?:\/\/base\.google\.com\/ns\/1\.0\/?$/;
const itemPath = /^(rss\/channel\/item|feed\/entry|RDF\/item)$/;
const maxDepth = 32;
/** Of these, Google goes by the first. */
const singleValued = new Set(['product_type', 'link']);

/** Streams the items of an RSS or Atom feed. The parser reads no DTD, so it expands and fetches nothing. */
export async function* readItems(text: Text): AsyncGenerator<FeedItem[]> {
  const parser = new SaxesParser({ xmlns: false, position: true });
  const googlePrefixes = new Set(['g']);
  const path: string[] = [];
  let items: FeedItem[] = [];
  let item: { line: number; depth: number; elements: Element[] } | undefined;
  let isProductFeed = false;
  let blankLines = 0;
  let sinceLastItem = 0;

  function open({ name: tag, attributes }: SaxesTagPlain): void {
    const [name = '', prefix = ''] = tag.split(':').reverse();
    if (path.push(name) > maxDepth) throw tooLarge(`XML may be nested ${maxDepth} levels deep.`);
    if (path.length === 1 && !/^(rss|feed|RDF)$/.test(name))
      throw notAFeed(`This is XML or HTML that starts with ${quote(`<${tag}>`)}.`);
    for (const [key, value] of Object.entries(attributes)) {
      if (!key.startsWith('xmlns:') || !googleNamespace.test(value)) continue;
      googlePrefixes.add(key.slice('xmlns:'.length));
      isProductFeed = true;
    }
    if (!item && itemPath.test(path.join('/'))) {
      item = { line: blankLines + parser.line, depth: path.length, elements: [] };
    } else if (item && path.length === item.depth + 1) {
      const isGoogles = googlePrefixes.has(prefix) || googleNamespace.test(attributes.xmlns ?? '');
      isProductFeed ||= isGoogles;
      item.elements.push({ name, isGoogles, text: (name === 'link' && attributes.href) || '', parts: [] });
    } else if (item && path.length === item.depth + 2) {
      item.elements.at(-1)?.parts.push('');
    }
  }

  function addText(piece: string): void {
    const element = item?.elements.at(-1);
    if (!item || !element || path.length <= item.depth) return;
    element.text += piece;
    if (path.length > item.depth + 1) element.parts.push((element.parts.pop() ?? '') + piece);
  }

  function close(): void {
    if (item?.depth === path.length) {
      items.push({ line: item.line, values: valuesOf(item.elements) });
      item = undefined;
      sinceLastItem = 0;
    }
    path.pop();
  }

  parser.on('opentag', open);
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', close);
  parser.on('doctype', (declaration) => {
    if (declaration.includes('<!ENTITY'))
      throw unreadable('The XML defines entities, which are not read. Write their text in place.');
  });
  parser.on('error', ({ message }) => {
    if (path.length === 0 && !isProductFeed) throw notAFeed('This is XML or HTML, and no product feed.');
    const cause = message.replace(/^\d+:\d+: |\.$/g, '');
    throw unreadable(
      `The XML is not valid on line ${blankLines + parser.line}: ${cause}. ` +
        'Check that it is whole, and that & and < in a text are written as &amp; and &lt;.',
    );
  });

  let hasStarted = false;
  for await (const block of text.blocks()) {
    // A shop's template often puts blank lines before the declaration, where XML allows none.
    const content: string = hasStarted ? block : block.trimStart();
    blankLines += block.slice(0, block.length - content.length).split('\n').length - 1;
    hasStarted ||= content !== '';
    sinceLastItem += content.length;
    parser.write(content);
    if (sinceLastItem > limits.rowLength) {
      const line = item?.line ?? blankLines + parser.line;
      throw tooLarge(
        `The item on line ${line} is longer than 1 MB. Look for an & that is not written as &amp;.`,
      );
    }
    yield items;
    items = [];
  }
  parser.close();
  if (!isProductFeed)
    throw notAFeed("This XML is a feed without Google's product elements, such as <g:price>.");
}

/** Google's element wins over the feed's own of that name, as `g:id` does over Atom's `id`. */
function valuesOf(elements: Element[]): Map<string, string> {
  const filled = elements.filter(({ text }) => text.trim() !== '');
  const googles = new Set(filled.filter(({ isGoogles }) => isGoogles).map(({ name }) => name));
  const values = new Map(elements.map(({ name }) => [name, '']));
  for (const { name, isGoogles, text, parts } of filled) {
    if (!isGoogles && googles.has(name)) continue;
    // As in Google's text feeds, where shipping is "US:Ground:4.95 USD".
    const value = isGoogles && parts.length > 0 ? parts.map((part) => part.trim()).join(':') : text.trim();
    const earlier = values.get(name);
    if (!earlier) values.set(name, value);
    else if (earlier !== value && !singleValued.has(name)) values.set(name, `${earlier}|${value}`);
  }
  return values;
}

function notAFeed(what: string): Problem {
  return unsupported(
    what,
    "The only XML that is read is Google's product feed, as RSS or Atom. Save anything else as xlsx or CSV.",
  );
}

import { limits, tooManyColumns } from '../limits.js';
import { unreadable } from '../source.js';
import type { Source, SourceRow } from '../source.js';
import type { Text } from './text.js';
import { readItems } from './xml-items.js';

/** Google's product feed as a table. An item leaves out what it lacks, so the columns take a pass of their own. */
export async function openFeed(text: Text): Promise<Source> {
  const names = new Set<string>();
  for await (const items of readItems(text)) {
    for (const { values } of items) for (const name of values.keys()) names.add(name);
    if (names.size > limits.columns) throw tooManyColumns();
  }
  if (names.size === 0)
    throw unreadable('The feed holds no products. Each is an <item>, or in Atom an <entry>.');
  const header = [...names];

  async function* rows(): AsyncGenerator<SourceRow[]> {
    for await (const items of readItems(text)) {
      yield items.map(({ line, values }) => ({
        line,
        header,
        cells: header.map((name) => values.get(name) ?? ''),
      }));
    }
  }
  return { format: 'xml', header, encoding: text.encoding, rows };
}

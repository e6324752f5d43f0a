import { titleOf } from '../live-table.js';
import type { LiveColumn, LiveTable } from '../live-table.js';
import { isSlug } from './bookkeeping.js';
import { holdsText, isInForeignKey, keyOf, kindOf } from './column-kinds.js';
import { thingOf } from './nouns.js';
import type { Schema } from './references.js';
import { anythingWords, eventWords, kindWords } from './vocabulary.js';
import { plain, wordsOf } from './words.js';

/** A table whose rows may belong to a row of any other: one column holds the key, and another says of what. */
interface Attachment {
  table: LiveTable;
  via: LiveColumn;
  kind: LiveColumn;
}

/** No foreign key leads to such a table, and only its rows tell what the application calls a product. */
export function attachmentQuestions(schema: Schema, root: LiveTable, mapped: LiveTable[]): string[] {
  return schema.tables
    .filter((table) => !mapped.includes(table) && !eventWords.appearIn(table.name))
    .flatMap((table) => attachmentIn(table, root) ?? [])
    .map(ask);
}

function attachmentIn(table: LiveTable, root: LiveTable): Attachment | undefined {
  const key = keyOf(root);
  for (const via of table.columns) {
    if (!key || kindOf(via) !== kindOf(key) || via.identity || isInForeignKey(table, via)) continue;
    const thing = thingOf(via.name).join('');
    // Rails and Laravel name the pair after an ability, as in `taggable_id` and `taggable_type`.
    if (thing === plain(via.name) || !(anythingWords.has(thing) || thing.endsWith('able'))) continue;
    const kind = table.columns.find((column) => {
      const words = wordsOf(column.name);
      return holdsText(column) && words.slice(0, -1).join('') === thing && kindWords.has(words.at(-1) ?? '');
    });
    if (kind) return { table, via, kind };
  }
  return undefined;
}

function ask({ table, via, kind }: Attachment): string {
  const need = table.columns.some(isSlug)
    ? 'Does a product need a slug here?'
    : 'Do products have rows here?';
  const child = `"via": ${JSON.stringify(via.name)} and the right ${kind.name} in "where"`;
  return `${titleOf(table)}: ${need} ${via.name} may refer to any table. If so, add a child with ${child}.`;
}

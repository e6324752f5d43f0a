import { isRecord } from '../source.js';
import type { SourceRow } from '../source.js';
import type { DataFile } from '../upload.js';
import { parseJson } from './json-parser.js';
import { Records } from './records.js';
import type { Text } from './text.js';

/** True when lines are whole objects. A file that says it is NDJSON may start with a broken line. */
export function looksLikeNdjson({ head }: Text, { name, type }: DataFile): boolean {
  const lines = head.trim().split(/\n\s*/, 2);
  const saysSo = /nd-?json|jsonl|json-?lines/i.test(`${type} ${name}`);
  if (!head.trimStart().startsWith('{') || (lines.length < 2 && !saysSo)) return false;
  return lines.slice(0, saysSo ? 2 : 1).some((line) => /^\{(?!\s*"products"\s*:).*\}\s*$/i.test(line));
}

/** Every line stands alone, so a broken one is a rejected row rather than a refused file. */
export async function* readNdjson(text: Text): AsyncGenerator<SourceRow[]> {
  const records = new Records();
  let line = 0;

  function toRows(lines: string[]): SourceRow[] {
    const rows: SourceRow[] = [];
    for (const content of lines) {
      line++;
      if (content.trim() === '') continue;
      try {
        const value = parseJson(content.trim());
        rows.push(records.toRow(isRecord(value) ? value : content, line));
      } catch (error) {
        if (!(error instanceof SyntaxError)) throw error;
        rows.push(records.defective(content, line, `The line is not valid JSON: ${error.message}.`));
      }
    }
    return rows;
  }

  let unfinished = '';
  for await (const block of text.blocks()) {
    const [first = '', ...others] = block.split('\n');
    const lines = [unfinished + first, ...others];
    unfinished = lines.pop() ?? '';
    yield toRows(lines);
  }
  yield toRows([unfinished]);
}

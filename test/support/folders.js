import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

export function newFolder() {
  return mkdtempSync(join(process.env.TEST_FOLDER ?? tmpdir(), 'catalog-ingest-'));
}

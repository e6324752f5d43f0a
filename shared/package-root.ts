import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// This file runs from shared/ in tests, and from dist/shared/ otherwise.
const parent = fileURLToPath(new URL('..', import.meta.url));
export const packageRoot = existsSync(join(parent, 'host.json')) ? parent : join(parent, '..');

export const { version } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as {
  version: string;
};

import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { HttpResponseInit } from '@azure/functions';
import { packageRoot } from '../package-root.js';
import { Problem } from '../problem.js';

const kinds: Record<string, { folder: string; type: string }> = {
  html: { folder: 'web', type: 'text/html; charset=utf-8' },
  css: { folder: 'web', type: 'text/css; charset=utf-8' },
  svg: { folder: 'web', type: 'image/svg+xml' },
  js: { folder: 'dist/web', type: 'text/javascript; charset=utf-8' },
};

/** `blob:` images are photos fetched with the key in a header, and previews of files not yet sent. */
const policy =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; connect-src 'self'; " +
  "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

export async function pageFile(name: string): Promise<HttpResponseInit> {
  const kind = kinds[/^[a-z-]+\.(html|css|svg|js)$/.exec(name)?.[1] ?? ''];
  const body = kind && (await readFile(join(packageRoot, kind.folder, name)).catch(() => undefined));
  if (!kind || !body) throw new Problem(404, 'not_found', 'The page has no such file. It starts at /api/ui.');
  return {
    body,
    headers: {
      'content-type': kind.type,
      'content-security-policy': policy,
      'referrer-policy': 'no-referrer',
    },
  };
}

import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/folders.js';

export const releasesFolder = join(projectRoot, 'test/fixtures/releases');

export function writeJson(path, value) {
  writeFileSync(path, `${layOut(value, '')}\n`);
}

/** From the fourth level on a value takes one line, which halves a fixture and still lets it be read. */
function layOut(value, indent) {
  const compact = JSON.stringify(value);
  if (indent.length === 6 || compact.length < 100 || typeof value !== 'object') return compact;
  const isList = Array.isArray(value);
  const lines = Object.entries(JSON.parse(compact)).map(([name, member]) => {
    const label = isList ? '' : `${JSON.stringify(name)}: `;
    return `${indent}  ${label}${layOut(member, `${indent}  `)}`;
  });
  const [open, close] = isList ? '[]' : '{}';
  return `${open}\n${lines.join(',\n')}\n${indent}${close}`;
}

/** Deletes, undos and the journal came together, after 0.3.0. */
export function offersUndo(openapi) {
  return Object.keys(openapi.paths).some((path) => path.endsWith('/undo'));
}

/** Every pinned release, with readers for its files. */
export function pinnedReleases() {
  const folders = readdirSync(releasesFolder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  if (folders.length === 0) throw new Error('No release is pinned.');
  return folders.map(({ name: commit }) => {
    const path = (...parts) => join(releasesFolder, commit, ...parts);
    const text = (...parts) => readFileSync(path(...parts), 'utf8');
    return { commit, path, text, json: (...parts) => JSON.parse(text(...parts)) };
  });
}

import { statSync } from 'node:fs';
import { join, posix, win32 } from 'node:path';
import type { MappingFile } from '../shared/mapping/file-schema.js';
import { readMappingFile } from '../shared/mapping/read-file.js';
import { packageRoot } from '../shared/package-root.js';
import { SettingsError } from '../shared/settings.js';

export interface DeployedMapping {
  /** From the app's root, here and in the package. */
  path: string;
  file: MappingFile;
}

/** Stricter than the app, which gets the same setting on Linux and has only the package to look in. */
export function readDeployedMapping(environment: NodeJS.ProcessEnv): DeployedMapping | undefined {
  const given = environment.CATALOG_MAPPING?.trim();
  if (!given) return undefined;
  const path = posix.normalize(given);
  if (win32.isAbsolute(path) || path.includes('\\') || path.startsWith('../')) {
    throw new SettingsError(
      `CATALOG_MAPPING is ${given}. To be deployed, the file must be inside ${packageRoot}, ` +
        'and named from there with forward slashes, as in mappings/shop.json.',
    );
  }
  const source = join(packageRoot, path);
  if (!statSync(source, { throwIfNoEntry: false })?.isFile())
    throw new SettingsError(`CATALOG_MAPPING names ${given}, and ${packageRoot} has no such file.`);
  return { path, file: readMappingFile(source) };
}

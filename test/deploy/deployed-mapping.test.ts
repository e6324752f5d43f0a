import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readDeployedMapping } from '../../scripts/deployed-mapping.js';
import { newFolder, projectRoot } from '../support/folders.js';
import { mappingInProject, shopMapping } from './shop.js';

describe('the mapping that is deployed', () => {
  it('is the built-in one unless a file is named', () => {
    expect(readDeployedMapping({})).toBeUndefined();
    expect(readDeployedMapping({ CATALOG_MAPPING: ' ' })).toBeUndefined();
  });

  it("is read from the app's root", () => {
    const path = mappingInProject(shopMapping);
    expect(readDeployedMapping({ CATALOG_MAPPING: `./${path}` })).toEqual({ path, file: shopMapping });
  });

  it.each(['/srv/shop.json', 'C:/shop.json', '../shop.json', 'docs/../../shop.json', 'docs\\shop.json'])(
    'cannot be %s, which the app would not find in its package',
    (path) => {
      expect(() => readDeployedMapping({ CATALOG_MAPPING: path })).toThrow('must be inside');
    },
  );

  it.each(['missing.json', 'docs'])('cannot be %s, which is no file', (path) => {
    expect(() => readDeployedMapping({ CATALOG_MAPPING: path })).toThrow('no such file');
  });

  it('stops the build of the package if it has a mistake', () => {
    const output = newFolder();
    const { status, stderr } = spawnSync(process.execPath, ['dist/scripts/build-zip.js', output], {
      cwd: projectRoot,
      env: { CATALOG_MAPPING: mappingInProject({ ...shopMapping, macth: [] }) },
      encoding: 'utf8',
    });
    expect(status).toBe(1);
    expect(stderr).toMatch(/^The package was not built: .*\$\.macth.*"match"\?\n$/);
    expect(readdirSync(output)).toEqual([]);
  });
});

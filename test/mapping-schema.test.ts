import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { builtInFile } from '../shared/mapping/built-in/mapping.js';
import { mappingJsonSchema } from '../shared/mapping/read-file.js';
import { projectRoot } from './support/folders.js';

const readJson = (path) => JSON.parse(readFileSync(join(projectRoot, path), 'utf8'));
const schema = readJson('mapping.schema.json');
const shopFile = readJson('samples/shop/mapping.json');
const validate = new Ajv({ allErrors: true, allowUnionTypes: true }).compile(schema);

describe('the JSON Schema for editors', () => {
  it('is current, and is shipped', () => {
    expect(schema, 'Run "npm run schema".').toEqual(mappingJsonSchema());
    expect(readJson('package.json').files).toContain('mapping.schema.json');
  });

  it.each([
    ['built-in', builtInFile],
    ["sample shop's", shopFile],
  ])('accepts the %s mapping, in a file that names the schema', (_name, file) => {
    validate({ $schema: './mapping.schema.json', ...file });
    expect(validate.errors).toBeNull();
  });

  it.each([
    ['match', 'macth'],
    ['field', 'feild'],
    ['create', 'craete'],
    ['each', 'eahc'],
  ])('refuses "%s" spelt as "%s"', (word, misspelt) => {
    const text = JSON.stringify(shopFile).replace(`"${word}":`, `"${misspelt}":`);
    expect(validate(JSON.parse(text))).toBe(false);
    expect(validate.errors.map(({ params }) => params.additionalProperty)).toContain(misspelt);
  });
});

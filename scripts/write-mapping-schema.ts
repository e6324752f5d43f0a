// Writes mapping.schema.json, by which editors check and complete a mapping file.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mappingJsonSchema } from '../shared/mapping/read-file.js';
import { packageRoot } from '../shared/package-root.js';

writeFileSync(join(packageRoot, 'mapping.schema.json'), `${JSON.stringify(mappingJsonSchema(), null, 2)}\n`);

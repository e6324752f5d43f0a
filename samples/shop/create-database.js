// Creates the sample shop's SQLite file, so that no sqlite3 program is needed.
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'libsql';

const [path] = process.argv.slice(2);
if (!path || existsSync(path)) {
  console.error(path ? `${path} exists already, and was left as it is.` : 'Usage: node create-database.js FILE');
  process.exit(2);
}

mkdirSync(dirname(path), { recursive: true });
const database = new Database(path);
database.exec(readFileSync(new URL('schema.sql', import.meta.url), 'utf8'));
database.close();
console.log(`Created ${path}.`);

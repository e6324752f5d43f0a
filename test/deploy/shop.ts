import { randomUUID } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { projectRoot } from '../support/folders.js';

export const shopTables = [
  'CREATE TABLE shop.Maker (Id int IDENTITY PRIMARY KEY, Name nvarchar(40) NOT NULL)',
  `CREATE TABLE shop.[Sale Item] (Id int IDENTITY PRIMARY KEY, Title nvarchar(40) NOT NULL,
     MakerId int REFERENCES shop.Maker (Id))`,
  'CREATE TABLE shop.Tag (ItemId int NOT NULL, Word nvarchar(20) NOT NULL, PRIMARY KEY (ItemId, Word))',
  'CREATE TABLE shop.Invoice (Id int PRIMARY KEY)',
];

export const shopMapping = {
  format: 1,
  table: 'shop.Sale Item',
  match: ['Title'],
  columns: {
    Title: 'name',
    MakerId: { lookup: { table: 'shop.Maker', match: ['Name'], create: true, columns: { Name: 'maker' } } },
  },
  children: [{ table: 'shop.Tag', via: 'ItemId', each: 'tags', replace: true, columns: { Word: '.' } }],
};

/** Gives its path from the app's root. Git ignores the folder, and the file goes when the test ends. */
export function mappingInProject(mapping) {
  const path = `build/mapping-${randomUUID()}.json`;
  mkdirSync(join(projectRoot, 'build'), { recursive: true });
  writeFileSync(join(projectRoot, path), JSON.stringify(mapping));
  onTestFinished(() => rmSync(join(projectRoot, path)));
  return path;
}

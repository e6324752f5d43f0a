import { bigint, code, guid, int } from './column-types.js';

const aboveSafe = 2n ** 53n + 1n;

/** `tsql` and `sqlite` are what follows the type. A kind without `sqlite` does not exist there. */
export const keyKinds = [
  { title: 'identity', type: int, tsql: 'IDENTITY', sqlite: 'rowid', isUnique: true },
  {
    title: 'identity and nothing unique',
    type: int,
    tsql: 'IDENTITY(10,5)',
    sqlite: 'rowid',
    isUnique: false,
  },
  { title: 'identity counting down', type: int, tsql: 'IDENTITY(2,-1)', isUnique: false },
  {
    title: 'bigint identity',
    type: bigint,
    tsql: `IDENTITY(${aboveSafe},1)`,
    sqlite: 'rowid',
    seed: aboveSafe,
  },
  { title: 'sequence default', type: int, tsql: 'DEFAULT NEXT VALUE FOR shop.Numbers' },
  {
    title: 'made sequence',
    type: bigint,
    tsql: '',
    sqlite: '',
    words: { make: 'sequence', from: 'shop.Numbers' },
  },
  { title: 'GUID default', type: guid, tsql: 'DEFAULT NEWID()' },
  { title: 'made GUID', type: guid, tsql: '', sqlite: '', words: { make: 'guid' } },
  { title: 'max+1', type: int, tsql: '', sqlite: '', words: { make: 'max+1' } },
  { title: 'given text', type: code, tsql: '', sqlite: '', isGiven: true },
  { title: 'given int', type: int, tsql: '', sqlite: '', isGiven: true },
];

export function keyKindsOn(engine) {
  return keyKinds.filter((kind) => engine !== 'sqlite' || kind.sqlite !== undefined);
}

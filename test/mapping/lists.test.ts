import { expect, it } from 'vitest';
import { onBothEngines } from '../support/engines.js';
import { useMappedWorld } from '../support/mapped-world.js';
import { outcomesOf } from '../support/world.js';
import { byName } from './shop.js';

const keys = {
  'an identity': ['Id int IDENTITY PRIMARY KEY,', ''],
  'an identity and unique positions': ['Id int IDENTITY PRIMARY KEY,', ', UNIQUE (ItemId, Place)'],
  'the code': ['', ', PRIMARY KEY (ItemId, Code)'],
  'the position': ['', ', PRIMARY KEY (ItemId, Place)'],
  nothing: ['', ''],
};

onBothEngines('a list that is replaced', (engine) => {
  const world = useMappedWorld(engine);

  it.each(Object.keys(keys))(
    'takes the new order and keeps what is left out, when its key is %s',
    async (key) => {
      const [before, after] = keys[key];
      const tables = [
        'CREATE TABLE shop.Item (Id int IDENTITY PRIMARY KEY, Name nvarchar(9) NOT NULL)',
        'CREATE TABLE shop.Size (Id int IDENTITY PRIMARY KEY, Name nvarchar(9) NOT NULL)',
        `CREATE TABLE shop.Line (${before} ItemId int NOT NULL, Code int NOT NULL, Place int NOT NULL,
         Note nvarchar(9) NULL, SizeId int NULL ${after})`,
      ];
      const columns = {
        Code: 'code',
        Place: { make: 'position' },
        Note: 'note',
        SizeId: byName('Size', 'Name', 'size'),
      };
      const children = [
        { table: 'shop.Line', via: 'ItemId', each: 'lines', replace: true, match: ['Code'], columns },
      ];
      await world.start(tables, { table: 'shop.Item', match: ['Name'], columns: { Name: 'name' }, children });

      await world.run('name,code,note,size\nA,1,,\nA,2,Mine,L\nA,3,,');
      const file = 'name,code\nA,2\nA,4\nA,1';
      expect(outcomesOf(await world.upsert(file))[0]).toBe('updated');
      expect((await world.products())[0].lines).toEqual([
        { code: 2, note: 'Mine', size: 'L' },
        { code: 4, note: null, size: null },
        { code: 1, note: null, size: null },
      ]);
      expect(outcomesOf(await world.upsert(file))).toEqual(Array(3).fill('unchanged'));
      expect(await world.count('shop.Size')).toBe(1);
    },
  );
});

import { afterEach, expect, it } from 'vitest';
import { onBothEngines } from '../support/engines.js';
import { products } from '../support/samples.js';
import { runCommand } from '../support/server.js';
import { useWorld } from '../support/world.js';

onBothEngines('reseed', (engine) => {
  const world = useWorld(engine);
  afterEach(() => world.rebuild());
  const reseed = (...args) => runCommand(['reseed', ...args], { environment: world.database.environment });
  const nextId = async () => (await world.run(products(1, 'Next'))).results[0].productId;

  const states = {
    new: async () => {},
    full: () => world.run(products(3)),
    async emptied() {
      await world.run(products(3));
      await world.sql('DELETE FROM Production.Product');
    },
    async truncated() {
      await world.run(products(3));
      // A table that others refer to cannot be truncated.
      await world.sql('DROP TABLE Production.ProductInventory; DROP TABLE Production.ProductProductPhoto;');
      await world.sql(
        engine === 'sqlite'
          ? 'DELETE FROM Product; DELETE FROM sqlite_sequence;'
          : 'TRUNCATE TABLE Production.Product',
      );
    },
  };

  it.each(Object.keys(states))('makes the next identity exact in a table that is %s', async (state) => {
    await states[state]();
    expect((await reseed('Production.Product', '--next', '900', '--yes')).code).toBe(0);
    expect(JSON.parse((await reseed('product', '--next', '500', '--yes', '--json')).stdout)).toMatchObject({
      next: 500,
      changed: true,
    });
    expect(await nextId()).toBe(500);
  });

  it('changes nothing without --yes, and refuses what cannot work', async () => {
    await world.run(products(3));
    expect(await reseed('Product', '--next', '500')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('--yes'),
    });
    expect(await reseed('Product', '--next', '3', '--yes')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('would collide'),
    });
    expect(await reseed('Location', '--next', '40000', '--yes')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('32767'),
    });
    expect(await reseed('Product; --', '--next', '9', '--yes')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('ProductPhoto'),
    });
    expect(await nextId()).toBe(4);
  });
});

import { afterEach, expect, it, vi } from 'vitest';
import { migrationScript } from '../../shared/database/sqlserver/migrate.js';
import { onBothEngines } from '../support/engines.js';
import { products } from '../support/samples.js';
import { outcomesOf, useWorld } from '../support/world.js';

const long = (word) => `${word} with a name that is far longer than the fifty characters which we allow`;

onBothEngines('an upsert on tables that their owner has widened', (engine) => {
  const world = useWorld(engine);
  const isSqlite = engine === 'sqlite';
  afterEach(() => world.rebuild());

  /** SQLite's columns have no widths. */
  async function widen() {
    if (isSqlite) return;
    await world.database.dropAll();
    const script = migrationScript()
      .replaceAll(' Name nvarchar(50)', ' Name nvarchar(200)')
      .replace('Color nvarchar(15)', 'Color nvarchar(200)')
      .replace('SellEndDate datetime', 'SellEndDate datetime2')
      .replace(/Shelf nvarchar\(10\).*/, 'Shelf nvarchar(40) NOT NULL,')
      .replace('Quantity smallint', 'Quantity int');
    for (const batch of script.split(/^GO$/m).filter((text) => text.trim())) await world.sql(batch);
  }

  const rawColumns = (productNumber) =>
    world.sql(`SELECT Color AS color, CAST(SellEndDate AS varchar(40)) AS ends, ProductModelID AS model,
      ProductSubcategoryID AS subcategory FROM Production.Product WHERE ProductNumber = '${productNumber}'`);

  // With many different sets of changed fields, rows have to share a statement.
  it.each([1, 24])('leaves alone what a row does not change, beside %i rows that do', async (count) => {
    await widen();
    await world.run([{ productNumber: 'W', name: 'Wide', listPrice: 1, model: 'M', category: 'C' }]);
    await world.run(products(count));
    await world.sql(`UPDATE Production.ProductModel SET Name = '${long('Model')}';
      UPDATE Production.ProductSubcategory SET Name = '${long('Subcategory')}';
      UPDATE Production.Product SET Color = 'Midnight blue with silver', SellEndDate = '2999-01-01T10:00:00.1234560'
      WHERE ProductNumber = 'W'`);
    const before = await rawColumns('W');

    const extras = Object.entries({ size: 'L', weight: 2, reorderPoint: 3, class: 'H', style: 'U' });
    const others = products(count, 'P', (index) => ({
      color: 'Red',
      sellEndDate: '2998-01-01',
      model: 'Other',
      category: 'Others',
      ...Object.fromEntries(extras.filter((_extra, bit) => index & (1 << bit))),
    }));
    const status = await world.upsert([...others, { productNumber: 'W', listPrice: 2 }]);

    expect(status.counts.updated).toBe(count + 1);
    expect(await rawColumns('W')).toEqual(before);
    expect(await world.product('W')).toMatchObject({ listPrice: '2.0000' });
    expect((await world.upsert(others)).counts.unchanged).toBe(count);
  });

  it('changes and removes stock whose other details we could not have written', async () => {
    await widen();
    const inventory = ['Main', 'Back'].map((location) => ({ location, quantity: 1 }));
    await world.run({ productNumber: 'W', name: 'Wide', listPrice: 1, inventory });
    const shelf = isSqlite ? 'A' : 'Top shelf, at the back';
    await world.sql(`UPDATE Production.ProductInventory SET Quantity = 100000, Shelf = '${shelf}';
      UPDATE Production.Location SET Name = '${long('Öl store')}' WHERE Name = 'Back'`);

    await world.upsert({ productNumber: 'W', location: 'Main', bin: 7 });
    expect((await world.product('W')).inventory).toContainEqual({
      location: 'Main',
      quantity: 100_000,
      shelf,
      bin: 7,
    });
    await world.upsert({ productNumber: 'W', inventory: null });
    expect(await world.count('ProductInventory')).toBe(0);
  });

  it('finds a subcategory whose category has a long name', async () => {
    await widen();
    await world.run({ name: 'First', listPrice: 1, category: 'Parts > Bells' });
    await world.sql(`UPDATE Production.ProductCategory SET Name = '${long('Category')}'`);
    await world.upsert({ productNumber: 'S', name: 'Second', listPrice: 1, subcategory: 'Bells' });
    expect(await world.product('S')).toMatchObject({ category: long('Category'), subcategory: 'Bells' });
    expect(await world.count('ProductCategory')).toBe(1);
  });

  it("does not set off a column's trigger for rows that leave the column alone", async () => {
    await world.run(products(2));
    await world.sql(`CREATE TABLE ${isSqlite ? '' : 'dbo.'}Audit (Note nvarchar(25))`);
    await world.sql(
      isSqlite
        ? 'CREATE TRIGGER Painted AFTER UPDATE OF Color ON Product BEGIN INSERT INTO Audit VALUES (new.ProductNumber); END'
        : `CREATE TRIGGER Production.Painted ON Production.Product AFTER UPDATE AS
           BEGIN IF UPDATE(Color) INSERT INTO dbo.Audit (Note) SELECT ProductNumber FROM inserted; END`,
    );
    await world.upsert([
      { productNumber: 'P-0', listPrice: 9 },
      { productNumber: 'P-1', color: 'Red' },
    ]);
    expect([...(await world.sql('SELECT Note AS note FROM Audit'))]).toEqual([{ note: 'P-1' }]);
  });

  it('rejects a row whose model cannot be found after it was created, and stores no NULL', async () => {
    await world.run({ productNumber: 'B', name: 'Bell', listPrice: 1, model: 'Ding' });
    await world.sql(
      isSqlite
        ? `CREATE TRIGGER Marked AFTER INSERT ON ProductModel
           BEGIN UPDATE ProductModel SET Name = 'New: ' || Name WHERE rowid = new.rowid; END`
        : `CREATE TRIGGER Production.Marked ON Production.ProductModel AFTER INSERT AS
           BEGIN UPDATE Production.ProductModel SET Name = N'New: ' + Name
           WHERE ProductModelID IN (SELECT ProductModelID FROM inserted); END`,
    );
    const status = await world.upsert([
      { productNumber: 'B', model: 'Dong' },
      { productNumber: 'H', name: 'Horn', listPrice: 1, model: 'Toot' },
      { productNumber: 'L', name: 'Lamp', listPrice: 1, model: 'Ding' },
    ]);
    expect(outcomesOf(status)).toEqual(['rejected:database_rule', 'rejected:database_rule', 'inserted']);
    expect((await world.products()).map(({ model }) => model)).toEqual(['Ding', 'Ding']);
  });

  it('keeps the model of a row that does not name it, when it is renamed in mid-write', async () => {
    await world.run(products(2, 'P', () => ({ model: 'Ding' })));
    const { write } = world.catalog;
    vi.spyOn(world.catalog, 'write').mockImplementationOnce(async (...args) => {
      await world.sql("UPDATE Production.ProductModel SET Name = 'Renamed'");
      return write(...args);
    });
    await world.upsert([
      { productNumber: 'P-0', listPrice: 9 },
      { productNumber: 'P-1', model: 'Toot' },
    ]);
    expect((await world.products()).map(({ model }) => model)).toEqual(['Renamed', 'Toot']);
  });
});

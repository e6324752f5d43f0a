import { afterEach, expect, it } from 'vitest';
import { migrationScript } from '../../shared/database/sqlserver/migrate.js';
import { onBothEngines, onTsql } from '../support/engines.js';
import { image, inline, products } from '../support/samples.js';
import { outcomesOf, useWorld } from '../support/world.js';

/** Imports side by side, and checks every reported identity against the tables. */
async function expectRightIdentities(world) {
  const photos = await Promise.all(
    Array.from({ length: 36 }, async (_, index) => inline(await image(index), `${index}.png`)),
  );
  const batches = [0, 1, 2].map((batch) =>
    products(12, `B${batch}`, (index) => ({ photos: [photos[batch * 12 + index]] })),
  );
  const ids = await Promise.all(batches.map((rows) => world.submit(rows)));
  const reported = [];
  for (const [batch, id] of ids.entries()) {
    for (const { row, productId, photoIds } of (await world.finish(id)).results) {
      const { name, photos } = batches[batch][row - 1];
      reported.push({ id: productId, name, photo: photoIds[0], photoname: photos[0].fileName });
    }
  }
  const stored =
    await world.sql(`SELECT p.ProductID AS id, p.Name AS name, f.ProductPhotoID AS photo, f.LargePhotoFileName AS photoname
    FROM Production.Product AS p JOIN Production.ProductProductPhoto AS l ON l.ProductID = p.ProductID
    JOIN Production.ProductPhoto AS f ON f.ProductPhotoID = l.ProductPhotoID ORDER BY p.ProductID`);
  expect(reported.sort((a, b) => a.id - b.id)).toEqual([...stored]);
  return stored;
}

onBothEngines("a database with its owner's rules", (engine) => {
  const world = useWorld(engine, { CHUNK_ROWS: '8' });
  afterEach(() => world.rebuild());
  const isSqlite = engine === 'sqlite';

  it('reports the right identities when triggers insert into another identity table', async () => {
    const key = isSqlite ? 'INTEGER PRIMARY KEY' : 'int IDENTITY(70000, 1) PRIMARY KEY';
    const audit = isSqlite ? 'Audit' : 'dbo.Audit';
    await world.sql(`CREATE TABLE ${audit} (AuditID ${key}, Note int)`);
    for (const table of ['Product', 'ProductPhoto']) {
      await world.sql(
        isSqlite
          ? `CREATE TRIGGER Audit${table} AFTER INSERT ON ${table} BEGIN INSERT INTO Audit (Note) VALUES (1), (2); END`
          : `CREATE TRIGGER Production.Audit${table} ON Production.${table} AFTER INSERT, UPDATE AS
             BEGIN INSERT INTO dbo.Audit (Note) SELECT 1 FROM inserted UNION ALL SELECT 2 FROM inserted; END`,
      );
    }
    await expectRightIdentities(world);
    expect(await world.database.count(audit)).toBe(144);
    expect(outcomesOf(await world.upsert({ productNumber: 'B0-1', color: 'Red' }))).toEqual(['updated']);
  });

  it('rejects only the rows that a trigger refuses, and leaves nothing of them', async () => {
    await world.sql(
      isSqlite
        ? "CREATE TRIGGER NoPink BEFORE INSERT ON Product WHEN new.Color = 'Pink' BEGIN SELECT RAISE(ABORT, 'secret'); END"
        : `CREATE TRIGGER Production.NoPink ON Production.Product AFTER INSERT AS
           BEGIN IF EXISTS (SELECT 1 FROM inserted WHERE Color = 'Pink') THROW 50001, 'secret', 1; END`,
    );
    const pink = { color: 'Pink', category: 'Pink things', photos: [inline(await image(1))] };
    const status = await world.run(products(8, 'P', (index) => (index === 2 || index === 7 ? pink : {})));
    expect(outcomesOf(status).filter((outcome) => outcome !== 'inserted')).toEqual(
      Array(2).fill('rejected:database_rule'),
    );
    expect(status.results[2].outcome).toBe('rejected');
    expect(JSON.stringify(status)).not.toContain('secret');
    expect(world.lines.join('\n')).toMatch(new RegExp(`\\[${status.correlationId}\\].*row 3.*secret`));
    expect(await Promise.all(['Product', 'ProductCategory', 'ProductPhoto'].map(world.count))).toEqual([
      6, 0, 0,
    ]);
  });

  it.each(
    isSqlite
      ? ['json(new.Size)']
      : [
          'CAST(Size AS int)',
          'CAST(Size AS decimal(9, 2))',
          '10 / (LEN(Size) - 1)',
          'LEFT(Name, LEN(Size) - 2)',
        ],
  )('rejects only the row over whose value a trigger trips: %s', async (expression) => {
    await world.sql(
      isSqlite
        ? `CREATE TRIGGER Trips AFTER INSERT ON Product BEGIN SELECT ${expression}; END`
        : `CREATE TRIGGER Production.Trips ON Production.Product AFTER INSERT AS
           BEGIN DECLARE @last nvarchar(50); SELECT @last = MAX(${expression}) FROM inserted; END`,
    );
    const status = await world.run(products(3, 'P', (index) => ({ size: index === 1 ? 'M' : '42' })));
    expect(outcomesOf(status)).toEqual(['inserted', 'rejected:database_rule', 'inserted']);
  });

  it("lets the first row win when two clash in the owner's unique index", async () => {
    await world.sql('CREATE UNIQUE INDEX OnePrice ON Production.Product (ListPrice)');
    const status = await world.run(products(8, 'P', (index) => (index === 6 ? { listPrice: '1.25' } : {})));
    expect(outcomesOf(status)).toEqual([...Array(6).fill('inserted'), 'rejected:duplicate', 'inserted']);
  });
});

onTsql('tables that were made otherwise', (engine) => {
  const world = useWorld(engine, { CHUNK_ROWS: '8' });
  afterEach(() => world.rebuild());

  it.each([
    [1000, 7],
    [-10, -3],
  ])('reports the right identities with seed %i and increment %i', async (seed, increment) => {
    await world.database.dropAll();
    const script = migrationScript().replaceAll(
      ' int IDENTITY(1, 1)',
      ` int IDENTITY(${seed}, ${increment})`,
    );
    for (const batch of script.split(/^GO$/m).filter((text) => text.trim())) await world.sql(batch);
    const stored = await expectRightIdentities(world);
    expect(
      stored.map(({ id }) => (id - seed) / increment).every((step) => Number.isInteger(step) && step >= 0),
    ).toBe(true);
    expect(await world.products()).toHaveLength(36);
  });

  it('reports no identity at all under an INSTEAD OF trigger', async () => {
    await world.sql(
      'CREATE TRIGGER Production.Swallow ON Production.Product INSTEAD OF INSERT AS BEGIN SET NOCOUNT ON; END',
    );
    const id = await world.submit(products(1));
    await expect(world.drain()).rejects.toMatchObject({ kind: 'unexpected' });
    expect(outcomesOf(await world.status(id))).toEqual(['pending']);
  });
});

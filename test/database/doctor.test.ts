import { afterEach, expect, inject, it } from 'vitest';
import { identityColumnsOf, identityFindings } from '../../shared/database/identity-rules.js';
import { schemaFindings } from '../../shared/database/schema-rules.js';
import { builtInModel } from '../../shared/mapping/built-in/model.js';
import { onBothEngines, onTsql } from '../support/engines.js';
import { products } from '../support/samples.js';
import { runCommand } from '../support/server.js';
import { useWorld } from '../support/world.js';

async function findingsOf({ catalog }) {
  return schemaFindings(await catalog.describe(), builtInModel);
}

onBothEngines('doctor', (engine) => {
  const world = useWorld(engine);
  afterEach(() => world.rebuild());
  const isSqlite = engine === 'sqlite';
  const doctor = (environment) =>
    runCommand(['doctor'], { environment: { ...world.database.environment, ...environment } });

  it('passes a sound setup, and names a bad setting', async () => {
    expect(await doctor({ AzureWebJobsStorage: inject('storage') })).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^(ok +\w+\n){3}$/),
    });
    expect(await doctor({ RETENTION_DAYS: 'ever' })).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('RETENTION_DAYS'),
    });
  });

  it('finds storage that refuses the key', async () => {
    const AzureWebJobsStorage = inject('storage').replace('AccountKey=E', 'AccountKey=F');
    expect(await doctor({ AzureWebJobsStorage })).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/error +storage/),
    });
  });

  it.each([
    ['missing_table', 'DROP TABLE Production.ProductInventory'],
    ['missing_table', 'DROP TABLE ingest.PhotoHash'],
    ['missing_column', 'ALTER TABLE Production.Product DROP COLUMN Color'],
    ['required_column', 'ALTER TABLE Production.ProductModel ADD Owner int NOT NULL'],
    ['missing_unique_index', `DROP INDEX AK_Product_Name${isSqlite ? '' : ' ON Production.Product'}`],
    [
      'pending_migration',
      isSqlite ? 'PRAGMA user_version = 1' : 'DELETE FROM ingest.Migration WHERE Number = 2',
    ],
  ])('finds %s after: %s', async (code, statement) => {
    await world.sql(statement);
    expect(await findingsOf(world)).toEqual([
      { severity: 'error', code, message: expect.any(String), remedy: expect.any(String) },
    ]);
  });

  const reseedTo = (value) =>
    world.sql(
      isSqlite
        ? `UPDATE sqlite_sequence SET seq = ${value} WHERE name = 'Product'`
        : `DBCC CHECKIDENT ('Production.Product', RESEED, ${value})`,
    );

  it('finds a counter that is behind, and its remedy mends it', async () => {
    await world.run(products(5));
    await reseedTo(2);
    const { code, stdout } = await doctor();
    expect([code, stdout]).toEqual([1, expect.stringMatching(/already holds 5/)]);
    await runCommand(/catalog-ingest (reseed .*)/.exec(stdout)[1].split(' '), {
      environment: world.database.environment,
    });
    expect((await doctor()).code).toBe(0);
  });

  it('finds a counter near the end of its type', async () => {
    await world.run(products(1));
    await reseedTo(2_147_483_000);
    const findings = (await world.catalog.readIdentities(identityColumnsOf(builtInModel))).flatMap(
      identityFindings,
    );
    expect(findings).toMatchObject([
      {
        table: 'Product',
        code: 'identity_near_end',
        message: expect.stringContaining('647 values are left'),
      },
    ]);
  });
});

onTsql("doctor, on SQL Server's own features", (engine) => {
  const world = useWorld(engine);
  afterEach(() => world.rebuild());
  const trigger = (kind, body) =>
    `CREATE TRIGGER Production.Theirs ON Production.Product ${kind} INSERT AS BEGIN ${body} END`;
  const replaceColumn = (name, type) => [
    `ALTER TABLE Production.Product DROP COLUMN ${name}`,
    `ALTER TABLE Production.Product ADD ${name} ${type}`,
  ];

  it.each([
    ['column_type', replaceColumn('Color', 'nvarchar(10)')],
    ['column_type', replaceColumn('Color', 'varchar(15)')],
    ['column_type', replaceColumn('DiscontinuedDate', 'date')],
    ['required_column', replaceColumn('Color', 'nvarchar(15) NOT NULL')],
    ['instead_of_trigger', [trigger('INSTEAD OF', 'SET NOCOUNT ON;')]],
    ['trigger_uses_identity', [trigger('AFTER', 'DECLARE @id int; SET @id = @@identity;')]],
  ])('finds %s after: %j', async (code, statements) => {
    for (const statement of statements) await world.sql(statement);
    expect(await findingsOf(world)).toMatchObject([{ code }]);
  });

  it('accepts wider columns, alias types, and @@IDENTITY in a comment', async () => {
    await world.sql("IF TYPE_ID('dbo.Label') IS NULL CREATE TYPE dbo.Label FROM nvarchar(50) NULL");
    const statements = [
      ...replaceColumn('Color', 'dbo.Label NULL'),
      trigger('AFTER', '/* not @@IDENTITY */ SET NOCOUNT ON;'),
    ];
    for (const statement of statements) await world.sql(statement);
    expect(await findingsOf(world)).toEqual([]);
  });

  it('judges a compatibility level that it is given', async () => {
    const schema = await world.catalog.describe();
    const codesAt = (compatibilityLevel) =>
      schemaFindings({ ...schema, compatibilityLevel }, builtInModel).map(({ code }) => code);
    expect([codesAt(120), codesAt(130)]).toEqual([['compatibility_level'], []]);
  });

  it('finds a compatibility level that is too low', async ({ skip }) => {
    skip(world.database.isBabelfish, 'Babelfish has no compatibility levels');
    await world.sql('ALTER DATABASE CURRENT SET COMPATIBILITY_LEVEL = 120');
    const findings = await findingsOf(world).finally(() =>
      world.sql('ALTER DATABASE CURRENT SET COMPATIBILITY_LEVEL = 150'),
    );
    expect(findings).toMatchObject([{ code: 'compatibility_level' }]);
  });
});

import knex from 'knex';
import { Kysely, MssqlDialect } from 'kysely';
import { DataTypes, Sequelize } from 'sequelize';
import * as tarn from 'tarn';
import tedious from 'tedious';
import { DataSource, EntitySchema } from 'typeorm';
import { batched, tables } from './records.js';

/**
 * The libraries write [primary], which Babelfish does not parse; "primary" means the same on both engines.
 * And everyone gets the socket option that the service sets for itself, so that no ratio rests on a TCP delay.
 */
function levelTheField() {
  const { execSql } = tedious.Connection.prototype;
  tedious.Connection.prototype.execSql = function (request) {
    request.sqlTextOrProcedure = request.sqlTextOrProcedure.replaceAll('[primary]', '"primary"');
    this.socket.setNoDelay(true);
    return execSql.call(this, request);
  };
}
levelTheField();

const columnTypes = {
  Product: {
    name: 'text',
    productnumber: 'text',
    listprice: 'text',
    standardcost: 'text',
    color: 'text',
    size: 'text',
    productsubcategoryid: 'int',
    safetystocklevel: 'int',
    reorderpoint: 'int',
    daystomanufacture: 'int',
    sellstartdate: 'date',
  },
  ProductPhoto: {
    thumbnailphotofilename: 'text',
    largephotofilename: 'text',
    thumbnailphoto: 'bytes',
    largephoto: 'bytes',
  },
  ProductProductPhoto: { productid: 'int', productphotoid: 'int', primary: 'bit' },
};

function mapColumns({ name }, define) {
  return Object.fromEntries(
    Object.entries(columnTypes[name]).map(([column, type]) => [column, define(type, column)]),
  );
}

function withKnex({ server, port, user, password, database, options }) {
  const db = knex({
    client: 'mssql',
    connection: { server, port, user, password, database, options, requestTimeout: 600_000 },
    pool: { min: 1, max: 1 },
  });
  const write = batched((work) =>
    db.transaction((trx) =>
      work(({ name, id, key }, records) =>
        trx
          .withSchema('Production')
          .into(name)
          .insert(records, id && [id, key]),
      ),
    ),
  );
  return { write, close: () => db.destroy() };
}

function withKysely({ server, port, user, password, database, options }) {
  const authentication = { type: 'default', options: { userName: user, password } };
  const connectionFactory = () =>
    new tedious.Connection({
      server,
      authentication,
      options: { ...options, port, database, requestTimeout: 600_000 },
    });
  const dialect = new MssqlDialect({
    tarn: { ...tarn, options: { min: 1, max: 1 } },
    tedious: { ...tedious, connectionFactory },
    validateConnections: false,
  });
  const db = new Kysely({ dialect });
  const write = batched((work) =>
    db.transaction().execute((trx) =>
      work(({ name, id, key }, records) => {
        const insert = trx.insertInto(`Production.${name}`);
        return (id ? insert.output([`inserted.${id}`, `inserted.${key}`]) : insert).values(records).execute();
      }),
    ),
  );
  return { write, close: () => db.destroy() };
}

async function withTypeOrm({ server, port, user, password, database, options }) {
  const types = {
    text: { type: 'nvarchar', length: 50 },
    int: { type: 'int' },
    bytes: { type: 'varbinary', length: 'MAX' },
    bit: { type: 'bit' },
    date: { type: 'datetime' },
  };
  const entities = Object.values(tables).map((table) => {
    const columns = mapColumns(table, (type) => ({ ...types[type], primary: !table.id && type === 'int' }));
    if (table.id) columns[table.id] = { type: 'int', primary: true, generated: true };
    return new EntitySchema({ name: table.name, tableName: table.name, schema: 'Production', columns });
  });
  const settings = {
    host: server,
    port,
    username: user,
    password,
    database,
    options,
    requestTimeout: 600_000,
  };
  const source = await new DataSource({
    type: 'mssql',
    ...settings,
    entities,
    pool: { min: 1, max: 1 },
  }).initialize();
  const write = batched((work) =>
    source.transaction((manager) =>
      work(async ({ name, id, key }, records) => {
        const insert = manager.createQueryBuilder().insert().into(name).values(records).updateEntity(false);
        return (await (id ? insert.output(`inserted.${id}, inserted.${key}`) : insert).execute()).raw;
      }),
    ),
  );
  return { write, close: () => source.destroy() };
}

function withSequelize({ server, port, user, password, database, options }) {
  const dialectOptions = { options: { ...options, requestTimeout: 600_000 } };
  const db = new Sequelize(database, user, password, {
    dialect: 'mssql',
    host: server,
    port,
    dialectOptions,
    logging: false,
    pool: { min: 1, max: 1, idle: 600_000 },
  });
  const types = {
    text: DataTypes.STRING,
    int: DataTypes.INTEGER,
    bytes: DataTypes.BLOB,
    bit: DataTypes.BOOLEAN,
    date: DataTypes.DATEONLY,
  };
  const models = {};
  for (const table of Object.values(tables)) {
    const columns = mapColumns(table, (type) => ({
      type: types[type],
      primaryKey: !table.id && type === 'int',
    }));
    if (table.id) columns[table.id] = { type: DataTypes.INTEGER, primaryKey: true, autoIncrement: true };
    models[table.name] = db.define(table.name, columns, {
      schema: 'Production',
      tableName: table.name,
      timestamps: false,
    });
  }
  const insertIn = (transaction) => (table, records) =>
    models[table.name].bulkCreate(records, {
      transaction,
      hooks: false,
      returning: table.id ? [table.id, table.key] : false,
    });
  const write = batched((work) => db.transaction((transaction) => work(insertIn(transaction))), {
    inlinesValues: true,
  });
  return { write, close: () => db.close() };
}

export const peers = { knex: withKnex, Kysely: withKysely, TypeORM: withTypeOrm, Sequelize: withSequelize };

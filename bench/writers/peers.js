// Each library as `transaction(work)`, where `work` gets three calls: `insert(table, records)` and `find(table, keys)`,
// which resolve with keys and identities, and `query(text, values)` for raw SQL with a `?` for each value.
import knex from 'knex';
import { CompiledQuery, Kysely, MssqlDialect } from 'kysely';
import { DataTypes, Sequelize } from 'sequelize';
import * as tarn from 'tarn';
import tedious from 'tedious';
import { DataSource, EntitySchema, In } from 'typeorm';
import { tables } from './records.js';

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

function numberParameters(text, first) {
  let next = first;
  return text.replaceAll('?', () => `@${next++}`);
}

function mapColumns({ columns }, define) {
  return Object.fromEntries(Object.entries(columns).map(([column, type]) => [column, define(type, column)]));
}

function withKnex({ server, port, user, password, database, options }) {
  const db = knex({
    client: 'mssql',
    connection: { server, port, user, password, database, options, requestTimeout: 600_000 },
    pool: { min: 1, max: 1 },
  });
  const callsIn = (trx) => ({
    insert: ({ schema, name, id, key }, records) => trx(`${schema}.${name}`).insert(records, id && [id, key]),
    find: ({ schema, name, id, key }, keys) => trx(`${schema}.${name}`).select(id, key).whereIn(key, keys),
    query: (text, values) => trx.raw(text, values),
  });
  return { transaction: (work) => db.transaction((trx) => work(callsIn(trx))), close: () => db.destroy() };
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
  const callsIn = (trx) => ({
    insert({ schema, name, id, key }, records) {
      const insert = trx.insertInto(`${schema}.${name}`);
      return (id ? insert.output([`inserted.${id}`, `inserted.${key}`]) : insert).values(records).execute();
    },
    find: ({ schema, name, id, key }, keys) =>
      trx.selectFrom(`${schema}.${name}`).select([id, key]).where(key, 'in', keys).execute(),
    query: (text, values) => trx.executeQuery(CompiledQuery.raw(numberParameters(text, 1), values)),
  });
  return {
    transaction: (work) => db.transaction().execute((trx) => work(callsIn(trx))),
    close: () => db.destroy(),
  };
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
    return new EntitySchema({ name: table.name, tableName: table.name, schema: table.schema, columns });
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
  const callsIn = (manager) => ({
    async insert({ name, id, key }, records) {
      const insert = manager.createQueryBuilder().insert().into(name).values(records).updateEntity(false);
      return (await (id ? insert.output(`inserted.${id}, inserted.${key}`) : insert).execute()).raw;
    },
    find: ({ name, id, key }, keys) =>
      manager.find(name, { select: { [id]: true, [key]: true }, where: { [key]: In(keys) } }),
    query: (text, values) => manager.query(numberParameters(text, 0), values),
  });
  return {
    transaction: (work) => source.transaction((manager) => work(callsIn(manager))),
    close: () => source.destroy(),
  };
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
      schema: table.schema,
      tableName: table.name,
      timestamps: false,
    });
  }
  const callsIn = (transaction) => ({
    insert: ({ name, id, key }, records) =>
      models[name].bulkCreate(records, { transaction, hooks: false, returning: id ? [id, key] : false }),
    find: ({ name, id, key }, keys) =>
      models[name].findAll({ transaction, raw: true, attributes: [id, key], where: { [key]: keys } }),
    query: (text, replacements) => db.query(text, { transaction, replacements }),
  });
  return {
    transaction: (work) => db.transaction((trx) => work(callsIn(trx))),
    inlinesValues: true,
    close: () => db.close(),
  };
}

export const peers = { knex: withKnex, Kysely: withKysely, TypeORM: withTypeOrm, Sequelize: withSequelize };

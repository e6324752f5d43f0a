// Only what must be done for a photo: receive the bytes, put and get the blob, make the thumbnail, insert.
// It is a server in a process of its own, as the service is. It checks nothing, and keeps no record.
import { randomUUID } from 'node:crypto';
import { createServer } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { Busboy } from '@fastify/busboy';
import Libsql from 'libsql';
import pMap from 'p-map';
import { makeThumbnail } from '../../dist/shared/files/images/thumbnail.js';
import { connect } from '../../dist/shared/storage/storage.js';
import { slices } from '../support/rows.js';
import { bareSetBased, connectPool } from './plain-driver.js';

const { storage, config, path } = JSON.parse(process.argv[2]);
const requestsAtOnce = 3;
const photosPerTransaction = 8;

function sqliteInsert() {
  const connection = new Libsql(path);
  const [product, photo, link] = [
    `INSERT INTO Product (Name, ProductNumber, ListPrice, StandardCost, SafetyStockLevel, ReorderPoint,
       DaysToManufacture, SellStartDate) VALUES (?, ?, '1.0000', '0.0000', 100, 100, 0, '2026-01-01T00:00:00.000Z')`,
    `INSERT INTO ProductPhoto (ThumbnailPhotoFileName, LargePhotoFileName, ThumbNailPhoto, LargePhoto)
     VALUES (?, ?, ?, ?)`,
    'INSERT INTO ProductProductPhoto (ProductID, ProductPhotoID, "Primary") VALUES (?, ?, 1)',
  ].map((text) => connection.prepare(text));
  return connection.transaction((rows) =>
    rows.map(({ name, productNumber, photo: { thumbnailName, fileName, thumbnail, bytes } }) => {
      const productId = product.run([name, productNumber]).lastInsertRowid;
      const photoId = photo.run([thumbnailName, fileName, thumbnail, bytes]).lastInsertRowid;
      link.run([productId, photoId]);
      return { productId, photoId };
    }),
  );
}

async function tsqlInsert() {
  const insert = bareSetBased(await connectPool(config, requestsAtOnce));
  return (rows) => insert(rows, new Map());
}

async function receive(request) {
  const parts = [];
  const parser = new Busboy({ headers: request.headers });
  parser.on('file', (_field, stream, fileName) =>
    parts.push(stream.toArray().then((pieces) => ({ fileName, bytes: Buffer.concat(pieces) }))),
  );
  await pipeline(request, parser);
  return Promise.all(parts);
}

const container = (await connect({ connectionString: storage })).blob.getContainerClient('bench');
await container.createIfNotExists();
const insert = config ? await tsqlInsert() : sqliteInsert();

async function prepare(line, { fileName, bytes: received }) {
  const blob = container.getBlockBlobClient(randomUUID());
  await blob.upload(received, received.length);
  const bytes = Buffer.concat(await (await blob.download()).readableStreamBody.toArray());
  const [productNumber, name, listPrice] = line.split(',');
  const photo = { fileName, bytes, thumbnail: (await makeThumbnail(bytes)).bytes, thumbnailName: blob.name };
  return { productNumber, name, listPrice, standardCost: '0', photo };
}

const server = createServer(async (request, response) => {
  const [list, ...photos] = await receive(request);
  const lines = list.bytes.toString().split('\n').slice(1);
  const rows = await pMap(photos, (photo, at) => prepare(lines[at], photo), { concurrency: 8 });
  const reported = [];
  for (const batch of slices(rows, photosPerTransaction)) reported.push(...(await insert(batch)));
  response.end(JSON.stringify(reported));
});
server.listen(0, '127.0.0.1', () => process.send(`http://127.0.0.1:${server.address().port}`));
process.on('disconnect', () => process.exit());

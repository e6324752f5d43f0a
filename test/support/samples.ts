import { buffer } from 'node:stream/consumers';
import ExcelJS from 'exceljs';
import sharp from 'sharp';
import { ZipFile } from 'yazl';

export function products(count, prefix = 'P', extra = () => ({})) {
  return Array.from({ length: count }, (_, index) => ({
    productNumber: `${prefix}-${index}`,
    name: `${prefix} product ${index}`,
    listPrice: `${index}.25`,
    ...extra(index),
  }));
}

/** A different image for each number. */
export function image(number, format = 'png', { width = 32, height = 24 } = {}) {
  const background = { r: (number * 40) % 256, g: Math.floor(number / 6) % 256, b: 90 };
  return sharp({ create: { width, height, channels: 3, background } })
    .toFormat(format)
    .toBuffer();
}

export function inline(bytes, fileName = 'photo.png') {
  return { fileName, data: bytes.toString('base64') };
}

/** From [name, text] and [name, bytes, fileName] entries. */
export function form(...entries) {
  const body = new FormData();
  for (const [name, value, fileName] of entries) {
    if (fileName) body.append(name, new Blob([value]), fileName);
    else body.append(name, value);
  }
  return body;
}

export function zip(files) {
  const archive = new ZipFile();
  for (const [name, content] of Object.entries(files)) archive.addBuffer(Buffer.from(content), name);
  archive.end();
  return buffer(archive.outputStream);
}

/** From `{ sheetName: rows }`. `adjust` gets the workbook before it is written. */
export async function workbook(sheets, adjust = () => {}, options = {}) {
  const book = new ExcelJS.Workbook();
  for (const [name, rows] of Object.entries(sheets)) book.addWorksheet(name).addRows(rows);
  adjust(book);
  return Buffer.from(await book.xlsx.writeBuffer(options));
}

export async function toBody(upload) {
  if (upload instanceof FormData) {
    const encoded = new Response(upload);
    return { type: encoded.headers.get('content-type'), bytes: [Buffer.from(await encoded.arrayBuffer())] };
  }
  if (upload.bytes) return upload;
  return {
    bytes: [
      Buffer.from(typeof upload === 'string' || Buffer.isBuffer(upload) ? upload : JSON.stringify(upload)),
    ],
  };
}

export async function textOf(pieces) {
  let text = '';
  for await (const piece of pieces) text += piece;
  return text;
}

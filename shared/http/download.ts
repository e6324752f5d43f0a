import type { ServerResponse } from 'node:http';
import type { HttpResponseInit } from '@azure/functions';
import { logFor } from '../log.js';
import { messageOf } from '../problem.js';
import type { Invocation } from './respond.js';

export const csvType = 'text/csv; charset=utf-8';

/** The first piece is made before answering, so that an outage is a 503 rather than a 200 that breaks off. */
export async function download(
  fileName: string,
  type: string,
  pieces: AsyncGenerator<string>,
  invocation: Invocation,
): Promise<HttpResponseInit> {
  const { response } = invocation;
  const first = await pieces.next();

  async function* body(): AsyncGenerator<Uint8Array> {
    if (first.value) yield Buffer.from(first.value as string);
    try {
      for await (const piece of pieces) {
        if (!(await isReadyForMore(response))) return;
        // Node's Response stops pulling for good after an empty piece.
        if (piece) yield Buffer.from(piece);
      }
    } catch (error) {
      await breakOff(invocation, error);
    }
  }
  const disposition = `attachment; filename="${fileName.replace(/[^\w.-]/g, '_')}"`;
  return { body: body(), headers: { 'content-type': type, 'content-disposition': disposition } };
}

/** Waits for a slow client, so that the file does not pile up in memory. False when the client has gone. */
async function isReadyForMore(response: ServerResponse): Promise<boolean> {
  if (response.writableNeedDrain) {
    await new Promise<void>((resolve) => {
      const done = (): void => {
        response.off('drain', done).off('close', done);
        resolve();
      };
      response.on('drain', done).on('close', done);
    });
  }
  return !response.destroyed;
}

/**
 * Cuts the connection, which HTTP clients report as an error. A proxy may pass that on as an orderly end, so the
 * last line also opens a quote that never closes: neither a CSV nor a JSON reader can take it.
 */
async function breakOff({ id, response, log }: Invocation, error: unknown): Promise<void> {
  logFor(log, id).error(`A download broke off: ${messageOf(error)}`);
  const lastLine = `"INCOMPLETE FILE: the download broke off here. Download it again. The log has the cause under ${id}.\n`;
  await new Promise((resolve) => response.once('close', resolve).write(lastLine, resolve));
  response.destroy();
}

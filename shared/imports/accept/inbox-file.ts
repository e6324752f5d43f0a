import { limits, requestTooLarge } from '../../files/limits.js';
import type { Body } from '../../files/upload.js';
import { Problem, quote } from '../../problem.js';
import type { Blobs } from '../../storage/blobs.js';
import { isLastingStorageError } from '../../storage/storage-error.js';

/** The file was removed or replaced while it was read. The next try sees which. */
const changedStatuses = [404, 412];

export async function openInboxFile(inbox: Blobs, name: string): Promise<{ body: Body; etag: string }> {
  const found = await inbox.properties(name).catch((error: unknown) => {
    throw explain(error, name);
  });
  if (!found) {
    const message = `The inbox has no file ${quote(name)}. Upload it, then send the message.`;
    throw new Problem(404, 'file_not_found', message);
  }
  if (found.size > limits.requestBytes) throw requestTooLarge();

  const pieces = inbox.stream(name, found);
  async function* bytes(): AsyncGenerator<Buffer> {
    try {
      yield* pieces;
    } catch (error) {
      throw explain(error, name);
    }
  }
  return { body: { bytes: bytes(), name }, etag: found.etag };
}

/** A file that is archived, say, is for its sender to mend. */
function explain(error: unknown, name: string): unknown {
  if (!isLastingStorageError(error) || changedStatuses.includes(error.status ?? 0)) return error;
  const cause = `Storage refuses to give the file ${quote(name)} (${error.code ?? error.status}).`;
  return new Problem(409, 'file_unreadable', `${cause} Upload it anew, then send the message again.`);
}

import { randomUUID } from 'node:crypto';
import { constants, createWriteStream } from 'node:fs';
import type { BigIntStats } from 'node:fs';
import { access, chmod, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { CommandError, exitCodes } from './exit.js';

type Pieces = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

function statIfThere(path: string): Promise<BigIntStats | undefined> {
  return stat(path, { bigint: true }).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return undefined;
    throw error;
  });
}

/** A terminal or a pipe is written to, never replaced. Standard output is one even when it leads to a file. */
function isStream(path: string, existing: BigIntStats | undefined): boolean {
  return /^\/dev\/(std\w+|fd\/\d+)$/.test(path) || (existing !== undefined && !existing.isFile());
}

/** Called before any work is done, so that a wrong `--out` changes nothing. */
export async function checkOutput(path: string, inputs: string[] = []): Promise<void> {
  const existing = await statIfThere(path);
  if (existing?.isDirectory())
    throw new CommandError(exitCodes.refused, `--out ${path} is a folder. Name a file.`);
  if (isStream(path, existing)) return;
  await access(dirname(existing ? await realpath(path) : path), constants.W_OK);
  if (!existing) return;

  await access(path, constants.W_OK);
  // By identity, since links and letter case give one file many names.
  for (const input of inputs) {
    const { dev, ino } = await stat(input, { bigint: true });
    if (dev === existing.dev && ino === existing.ino) {
      throw new CommandError(
        exitCodes.refused,
        `--out would overwrite the input ${input}. Name another file.`,
      );
    }
  }
}

/** The file appears whole or not at all, and what was there stays until then. */
export async function writeOutput(path: string, pieces: Pieces): Promise<void> {
  const existing = await statIfThere(path);
  if (isStream(path, existing)) return pipeline(pieces, createWriteStream(path));

  const target = existing ? await realpath(path) : path;
  const unfinished = join(dirname(target), `.catalog-ingest-${randomUUID()}.part`);
  const mode = existing && Number(existing.mode);
  try {
    await pipeline(pieces, createWriteStream(unfinished, { flags: 'wx', mode }));
    if (mode) await chmod(unfinished, mode);
    await rename(unfinished, target);
  } finally {
    await rm(unfinished, { force: true });
  }
}

import { BlobServiceClient } from '@azure/storage-blob';
import { QueueServiceClient } from '@azure/storage-queue';
import type { Settings, StorageAccount } from '../settings.js';
import { Blobs } from './blobs.js';
import { Queue } from './queue.js';

export interface Storage {
  /** The service's own container. */
  blobs: Blobs;
  /** Where other systems put the files that their messages name. We only read it. */
  inbox: Blobs;
  /** Images whose URLs the tables hold. It is made when the first is stored, and nothing in it is ever removed. */
  photos: Blobs;
  chunks: Queue;
  intake: Queue;
  events?: Queue;
  /** Creates what is missing, and so proves that both services answer. */
  prepare(): Promise<void>;
}

/** The SDK's defaults wait up to two minutes between tries, which would outlast a caller's patience. */
const clientOptions = { retryOptions: { maxTries: 4, retryDelayInMs: 200, maxRetryDelayInMs: 2000 } };

export function queueNames(prefix: string): { chunks: string; intake: string } {
  return { chunks: `${prefix}-chunks`, intake: `${prefix}-intake` };
}

export async function connect(
  account: StorageAccount,
): Promise<{ blob: BlobServiceClient; queue: QueueServiceClient }> {
  if ('connectionString' in account) {
    return {
      blob: BlobServiceClient.fromConnectionString(account.connectionString, clientOptions),
      queue: QueueServiceClient.fromConnectionString(account.connectionString, clientOptions),
    };
  }
  const { DefaultAzureCredential } = await import('@azure/identity');
  const credential = new DefaultAzureCredential({ managedIdentityClientId: account.clientId });
  return {
    blob: new BlobServiceClient(account.blobUrl, credential, clientOptions),
    queue: new QueueServiceClient(account.queueUrl, credential, clientOptions),
  };
}

export async function openStorage({ storage, storagePrefix, eventsQueue }: Settings): Promise<Storage> {
  const { blob, queue } = await connect(storage);
  const names = queueNames(storagePrefix);
  const parts = {
    blobs: new Blobs(blob.getContainerClient(`${storagePrefix}-imports`)),
    inbox: new Blobs(blob.getContainerClient(`${storagePrefix}-inbox`)),
    chunks: new Queue(queue.getQueueClient(names.chunks)),
    intake: new Queue(queue.getQueueClient(names.intake)),
    events: eventsQueue ? new Queue(queue.getQueueClient(eventsQueue)) : undefined,
  };
  const prepare = async (): Promise<void> => {
    await Promise.all(Object.values(parts).map(async (part) => part?.create()));
  };
  return { ...parts, photos: new Blobs(blob.getContainerClient(`${storagePrefix}-photos`)), prepare };
}

import { app } from '@azure/functions';
import { takeChunkMessage } from '../shared/imports/work/chunk-messages.js';
import { services, settings } from '../shared/running-app.js';
import { queueTrigger, toDelivery } from '../shared/storage/delivery.js';
import { queueNames } from '../shared/storage/storage.js';

app.storageQueue('processChunk', {
  ...queueTrigger(queueNames(settings.storagePrefix).chunks),
  handler: async (message, context) =>
    takeChunkMessage(await services(), toDelivery(message, context), context),
});

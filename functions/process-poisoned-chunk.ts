import { app } from '@azure/functions';
import { takePoisonedChunkMessage } from '../shared/imports/work/chunk-messages.js';
import { services, settings } from '../shared/running-app.js';
import { queueTrigger, toDelivery } from '../shared/storage/delivery.js';
import { queueNames } from '../shared/storage/storage.js';

app.storageQueue('processPoisonedChunk', {
  ...queueTrigger(`${queueNames(settings.storagePrefix).chunks}-poison`),
  handler: async (message, context) =>
    takePoisonedChunkMessage(await services(), toDelivery(message, context), context),
});

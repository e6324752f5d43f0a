import { app } from '@azure/functions';
import { takePoisonedIntakeMessage } from '../shared/imports/accept/intake.js';
import { services, settings } from '../shared/running-app.js';
import { queueTrigger, toDelivery } from '../shared/storage/delivery.js';
import { queueNames } from '../shared/storage/storage.js';

app.storageQueue('takePoisonedIntake', {
  ...queueTrigger(`${queueNames(settings.storagePrefix).intake}-poison`),
  handler: async (message, context) =>
    takePoisonedIntakeMessage(await services(), toDelivery(message, context), context),
});

import { app } from '@azure/functions';
import { takeIntakeMessage } from '../shared/imports/accept/intake.js';
import { services, settings } from '../shared/running-app.js';
import { queueTrigger, toDelivery } from '../shared/storage/delivery.js';
import { queueNames } from '../shared/storage/storage.js';

app.storageQueue('takeIntake', {
  ...queueTrigger(queueNames(settings.storagePrefix).intake),
  handler: async (message, context) =>
    takeIntakeMessage(await services(), toDelivery(message, context), context),
});

import { app } from '@azure/functions';
import { reconcile } from '../shared/imports/reconcile/reconcile.js';
import { services, settings } from '../shared/running-app.js';

app.timer('reconcileOnSchedule', {
  schedule: settings.reconcileSchedule,
  handler: async (timer, context) => {
    // A run is past due when the app was down, and then no open import has a worker.
    await reconcile(await services(), timer.isPastDue ? 'start' : 'schedule', context);
  },
});

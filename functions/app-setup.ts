import { app } from '@azure/functions';
import { services } from '../shared/running-app.js';

// Without streams, the host holds a whole body in memory and drops chunked uploads.
app.setup({ enableHttpStream: true });

app.hook.appStart(async () => {
  const { storage } = await services();
  // Not awaited: start-up has a time limit, and whatever is missing is also created on first use.
  storage.prepare().catch(() => undefined);
});

app.hook.appTerminate(async () => (await services()).catalog.close());

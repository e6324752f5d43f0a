import { app } from '@azure/functions';
import { checkMappingAtStart } from '../shared/imports/check-mapping.js';
import { services } from '../shared/running-app.js';
import { describeFinding, settingsWarnings } from '../shared/settings.js';

// Without streams, the host holds a whole body in memory and drops chunked uploads.
app.setup({ enableHttpStream: true });

app.hook.appStart(async () => {
  // App hooks have no logger. The worker passes the console on to the host's log.
  for (const warning of settingsWarnings(process.env)) console.warn(describeFinding(warning));
  const { storage, mappings } = await services();
  // Not awaited: start-up has a time limit, and whatever is missing is also created on first use.
  storage.prepare().catch(() => undefined);
  await checkMappingAtStart(mappings, console.warn);
});

app.hook.appTerminate(async () => (await services()).catalog.close());

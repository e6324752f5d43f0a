import { once } from './once.js';
import { openServices } from './services.js';
import { readSettings } from './settings.js';

/** Read while the app loads, so that a bad setting stops the start and is named. */
export const settings = readSettings(process.env);

/** Shared by all invocations in this process, and with it the connection pools. */
export const services = once(() => openServices(settings));

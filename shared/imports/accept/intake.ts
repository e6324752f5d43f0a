import { Busy } from '../../files/budget.js';
import type { Log } from '../../log.js';
import { Problem, messageOf } from '../../problem.js';
import type { Services } from '../../services.js';
import type { Delivery } from '../../storage/delivery.js';
import { backOffSeconds } from '../../storage/queue.js';
import { isStorageOutage } from '../../storage/storage-error.js';
import { NoMapping } from '../mappings.js';
import { unwrap, wrap } from '../stored/put-back-message.js';
import type { SentMessage } from '../stored/put-back-message.js';
import { acceptMessage } from './accept-message.js';
import { recordRefusal } from './record-refusal.js';

/** A message that fails this often is on its way to the poison queue, which would lose its send time. */
const maxBareDeliveries = 2;
/** More than one, because an outage that ends a try cannot be told from a crash at the next delivery. */
const maxPoisonedTries = 3;

/** Turns another system's message into an import, or into a failed import that says why not. */
export async function takeIntakeMessage(services: Services, delivery: Delivery, log: Log): Promise<void> {
  const message = unwrap(delivery) ?? { ...delivery, waits: 0, isSendTimeLost: false };
  const needsEnvelope = message.waits === 0 && delivery.count > maxBareDeliveries;
  if (needsEnvelope && (await putBack(services, message, 0))) return;
  await acceptOrWait(services, message, log);
}

/** An outage can poison a good message, so it is tried again. Only an error of its own, or crashes, end it. */
export async function takePoisonedIntakeMessage(
  services: Services,
  delivery: Delivery,
  log: Log,
): Promise<void> {
  const message = unwrap(delivery) ?? { ...delivery, waits: 0, isSendTimeLost: true };
  try {
    if (delivery.count <= maxPoisonedTries) return await acceptOrWait(services, message, log);
  } catch (error) {
    if (passesWithTime(error)) throw error;
    log.error(`Intake message ${message.id} failed again: ${JSON.stringify(messageOf(error))}`);
  }
  const reason = new Problem(
    500,
    'gave_up',
    'The message failed at every delivery. Send it again; the log has the cause.',
  );
  await recordRefusal(services, message, reason, log);
}

function passesWithTime(error: unknown): boolean {
  return isStorageOutage(error) || error instanceof Busy || error instanceof NoMapping;
}

/** Throwing would use up the host's five deliveries within seconds of an outage. */
async function acceptOrWait(services: Services, message: SentMessage, log: Log): Promise<void> {
  try {
    await acceptMessage(services, message, log);
  } catch (error) {
    const seconds = backOffSeconds(message.waits);
    if (!passesWithTime(error) || !(await putBack(services, message, seconds))) throw error;
    log.warn(`Intake message ${message.id} waits ${seconds} s: ${JSON.stringify(messageOf(error))}`);
  }
}

async function putBack({ storage }: Services, message: SentMessage, seconds: number): Promise<boolean> {
  const envelope = wrap(message);
  if (envelope) await storage.intake.send(envelope, seconds);
  return envelope !== undefined;
}

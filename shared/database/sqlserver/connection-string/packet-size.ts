import type { Reading } from './reading.js';

/** Twice the driver's default, which speeds up photos. The next power of two is too large for encrypted connections. */
export const packetSize = 8192;

/** Every login starts at this size. Azure SQL has been seen to drop Entra logins whose token came in larger packets. */
const entraPacketSize = 4096;

const smallest = 512;
const largestEncrypted = 16_383;
const largestPlain = 32_767;

export function readPacketSize(reading: Reading, link: { encrypt: boolean; isEntra: boolean }): number {
  const wanted = reading.wholeNumber('Packet Size', smallest);
  if (wanted === undefined) return link.isEntra ? entraPacketSize : packetSize;

  const largest = link.encrypt ? largestEncrypted : largestPlain;
  if (wanted > largest) {
    const fault = `which is more than this connection allows, so ${largest} is used`;
    reading.warn('Packet Size', fault, 'Lower it or remove it.');
  }
  if (link.isEntra && wanted > entraPacketSize) {
    const fault = `which is above ${entraPacketSize}, where Entra logins are reported to fail`;
    reading.warn('Packet Size', fault, 'Remove it if logins fail.');
  }
  return Math.min(wanted, largest);
}

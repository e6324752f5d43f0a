import sharp from 'sharp';
import { limits, megabyte } from '../limits.js';
import { Fault } from '../../values/faults.js';
import { imageTypeOf } from './image-format.js';

const whatToSend = 'Send JPEG, PNG, GIF, WebP, AVIF or TIFF';

export const damagedImage = new Fault('bad_image', 'is damaged or cut short. Save it again as JPEG or PNG');

export function sizeFault(size: number): Fault | undefined {
  if (size <= limits.imageBytes) return undefined;
  return new Fault(
    'image_too_large',
    `is larger than ${limits.imageBytes / megabyte} MB. Send a smaller copy`,
  );
}

/** Looks at the header only. Damage further in shows when the worker makes the thumbnail. */
export async function imageFault(bytes: Buffer): Promise<Fault | undefined> {
  if (!imageTypeOf(bytes)) return new Fault('unsupported_image', `is ${describe(bytes)}. ${whatToSend}`);
  try {
    const { width, height } = await sharp(bytes, { limitInputPixels: false }).metadata();
    if (width * height <= limits.imagePixels) return undefined;
    const most = limits.imagePixels / 1e6;
    return new Fault('image_too_large', `has ${width} x ${height} pixels. Send at most ${most} megapixels`);
  } catch {
    return damagedImage;
  }
}

function describe(bytes: Buffer): string {
  const start = bytes.toString('latin1', 0, 1024);
  if (/^....ftyp(hei|hev|mif1)/s.test(start)) return 'a HEIC image';
  if (start.includes('<svg')) return 'an SVG drawing';
  return bytes.length === 0 ? 'empty' : 'not an image that we accept';
}

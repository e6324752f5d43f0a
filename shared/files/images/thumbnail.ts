import sharp from 'sharp';
import { limits } from '../limits.js';

export const thumbnailSize = 240;

// Each image is seen once, so libvips' cache would only hold memory.
sharp.cache(false);

export interface Thumbnail {
  bytes: Buffer;
  extension: 'jpg' | 'png';
}

/** An upright copy that fits 240 x 240, or undefined when the image cannot be decoded. */
export async function makeThumbnail(original: Buffer): Promise<Thumbnail | undefined> {
  try {
    // Cameras write files that draw warnings and are fine; missing data is an error.
    const image = sharp(original, { limitInputPixels: limits.imagePixels, failOn: 'error' })
      .autoOrient()
      .resize(thumbnailSize, thumbnailSize, { fit: 'inside', withoutEnlargement: true });
    if ((await image.metadata()).hasAlpha) return { bytes: await image.png().toBuffer(), extension: 'png' };
    return { bytes: await image.jpeg({ quality: 80 }).toBuffer(), extension: 'jpg' };
  } catch {
    return undefined;
  }
}

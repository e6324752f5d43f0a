export const imageTypes = {
  jpeg: 'image/jpeg',
  png: 'image/png',
  gif: 'image/gif',
  webp: 'image/webp',
  avif: 'image/avif',
  tiff: 'image/tiff',
} as const;

const signatures: [keyof typeof imageTypes, RegExp][] = [
  ['jpeg', /^ffd8ff/],
  ['png', /^89504e470d0a1a0a/],
  ['gif', /^474946383[79]61/],
  ['webp', /^52494646.{8}57454250/],
  ['tiff', /^(49492a00|4d4d002a)/],
  // "ftyp", with "avif" or "avis" among the brands. HEIC has the same box with other brands.
  ['avif', /^.{8}66747970(.{8})*617669(66|73)/],
];

/**
 * Tells an accepted format by its first bytes. This comes before sharp, so that its other decoders, SVG's above
 * all, never see an upload.
 */
export function imageTypeOf(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 48);
  const format = signatures.find(([, pattern]) => pattern.test(start))?.[0];
  return format && imageTypes[format];
}

export function extensionOf(bytes: Buffer): string {
  return imageTypeOf(bytes)?.replace('image/', '').replace('jpeg', 'jpg') ?? 'bin';
}

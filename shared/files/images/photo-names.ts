import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { fold } from '../../values/fold.js';

export function isUrl(name: string): boolean {
  return /^(https?:|ftp:)?\/\//i.test(name);
}

/** It starts at a server or a drive, so its folders are those of some other place than the upload. */
export function isAbsolute(name: string): boolean {
  return isUrl(name) || /^([\\/]|~[\\/]|[a-z]:[\\/]|file:)/i.test(name);
}

/** Names in a cell are separated by `|`. Shops use commas, which are taken as separators between whole names. */
export function splitPhotoNames(cell: string): string[] {
  return cell
    .split(/[|\n]|(?<=\.(?:jpe?g|png|gif|webp|avif|tiff?)) ?[,;]|[,;](?= ?https?:\/\/)/i)
    .map((name) => name.trim())
    .filter(Boolean);
}

export function baseName(name: string): string {
  return posix.basename(name.trim().replaceAll('\\', '/'));
}

/** From the outermost, in the form in which they are compared. */
export function foldersOf(name: string): string[] {
  const steps = fold(name.trim()).split(/[\\/]/).slice(0, -1);
  return steps.filter((step) => !['', '.', '..'].includes(step));
}

/** Old sites encode Latin-1, and not UTF-8. No column takes a control character, so those stay encoded. */
function percentDecoded(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    const bytes = Buffer.from(escapes.replaceAll('%', ''), 'hex');
    const decoded = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
    return /\p{Cc}/u.test(decoded) ? escapes : decoded;
  });
}

export function withoutQuery(name: string): string {
  return isUrl(name) ? name.replace(/[?#].*/, '') : name;
}

/** The paths that a name may stand for. As written comes first, since a download tool may have kept the escapes. */
export function pathsOf(name: string): string[] {
  const path = withoutQuery(name);
  const decoded = percentDecoded(path);
  return decoded === path ? [path] : [path, decoded.normalize('NFC')];
}

export function shortenedName(name: string, maxLength: number): string {
  if (name.length <= maxLength) return name;
  const extension = /\.\w{1,5}$/.exec(name)?.[0] ?? '';
  const stem = name.slice(0, maxLength - extension.length - 1).replace(/[\ud800-\udbff]$/, '');
  return `${stem}…${extension}`;
}

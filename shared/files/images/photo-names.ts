export function isUrl(name: string): boolean {
  return /^(https?:|ftp:)?\/\//i.test(name);
}

/** Names in a cell are separated by `|`. Shops use commas, which are taken as separators between whole names. */
export function splitPhotoNames(cell: string): string[] {
  return cell
    .split(/[|\n]|(?<=\.(?:jpe?g|png|gif|webp|avif|tiff?)) ?[,;]|[,;](?= ?https?:\/\/)/i)
    .map((name) => name.trim())
    .filter(Boolean);
}

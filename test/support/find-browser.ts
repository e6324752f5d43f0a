import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function findBrowser() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = ['google-chrome', 'chromium', 'chromium-browser'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  return process.env.CHROMIUM_PATH || onPath.find((path) => existsSync(path));
}

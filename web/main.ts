import { addView } from './add-view.js';
import { catalogView } from './catalog-view.js';
import { fill } from './dom.js';
import type { Child } from './dom.js';
import { importView } from './import-view.js';
import { importsView } from './imports-view.js';
import { productView } from './product-view.js';
import { uploadView } from './upload-view.js';

function viewOf(section: string, id: string | undefined): Child {
  switch (section) {
    case 'add':
      return addView();
    case 'products':
      return id ? productView(id) : catalogView();
    case 'imports':
      return id ? importView(id) : importsView();
    default:
      return uploadView();
  }
}

/** An address that was typed may have a bare percent sign. */
function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

function render(): void {
  const [, section = 'upload', id] = location.hash.split('/').map(decoded);
  for (const link of document.querySelectorAll<HTMLAnchorElement>('nav a')) {
    link.ariaCurrent = link.hash === `#/${section}` ? 'page' : null;
  }
  const main = document.querySelector('main');
  if (main) fill(main, viewOf(section, id));
}

addEventListener('hashchange', () => {
  render();
  // As after a page load, a screen reader starts at the heading.
  document.querySelector('h1')?.focus();
});
// A file dropped beside the drop zone would replace the page.
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => event.preventDefault());
render();

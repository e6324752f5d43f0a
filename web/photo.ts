import type { ShownPhoto } from '../shared/products/schemas.js';
import { request } from './api.js';
import { box, element, fill } from './dom.js';

export function showImage(frame: HTMLElement, bytes: Blob, alt: string): void {
  const image = element('img', { src: URL.createObjectURL(bytes), alt });
  image.onload = () => URL.revokeObjectURL(image.src);
  image.onerror = () => {
    URL.revokeObjectURL(image.src);
    fill(frame, 'No preview');
  };
  fill(frame, image);
}

/** The page's policy loads nothing from elsewhere, and the key must not be sent there. */
function linkedPhoto(link: string, mayLink: boolean): HTMLElement {
  const address =
    mayLink && /^https?:\/\//i.test(link)
      ? element('a', { href: link, target: '_blank', rel: 'noopener noreferrer' }, link)
      : element('span', {}, link);
  return element('div', { className: 'photo linked', title: link }, 'Linked photo', address);
}

/** Fetched by script, because an <img> cannot send the key in a header. `standsAlone`: it is not inside a link. */
export function photo(shown: ShownPhoto | undefined, { standsAlone = false } = {}): HTMLElement {
  if (!shown) return box('photo', 'No photo');
  if (shown.url === shown.link) return linkedPhoto(shown.link, standsAlone);
  const frame = box('photo');
  const alt = (standsAlone && shown.fileName) || '';
  request(shown.thumbnailUrl)
    .then(async (response) => showImage(frame, await response.blob(), alt))
    .catch(() => fill(frame, 'No preview'));
  return frame;
}

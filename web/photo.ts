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

/** Fetched by script, because an <img> cannot send the key in a header. */
export function photo(url: string | undefined, alt = ''): HTMLElement {
  const frame = box('photo', !url && 'No photo');
  if (url) {
    request(url)
      .then(async (response) => showImage(frame, await response.blob(), alt))
      .catch(() => fill(frame, 'No preview'));
  }
  return frame;
}

import { getJson } from './api.js';
import { box, element } from './dom.js';
import type { Child } from './dom.js';
import { button, load } from './widgets.js';

export interface Pager {
  node: HTMLElement;
  /** Starts over at this URL. */
  open(url: string): Promise<void>;
  refresh(): Promise<void>;
}

/** The API pages forwards only, so the way back is remembered here. */
export function pager<Page extends { next: string | null }>(render: (page: Page) => Child): Pager {
  const content = box('stack');
  let trail: string[] = [];
  let nextUrl: string | null = null;

  const previous = button('Previous', () => go(trail.slice(0, -1), previous, next));
  const next = button('Next', () => nextUrl && go([...trail, nextUrl], next, previous));
  const position = element('small');
  const controls = box('row spread', previous, position, next);
  controls.hidden = true;

  async function go(to: string[], pressed: HTMLButtonElement, other: HTMLButtonElement): Promise<void> {
    trail = to;
    await refresh();
    if (pressed.disabled) other.focus({ preventScroll: true });
    content.scrollIntoView({ block: 'nearest' });
  }

  function refresh(): Promise<void> {
    const wanted = trail;
    return load(content, async () => {
      const page = await getJson<Page>(wanted.at(-1) ?? '');
      if (wanted !== trail) return undefined;
      nextUrl = page.next;
      previous.disabled = trail.length === 1;
      next.disabled = !nextUrl;
      controls.hidden = previous.disabled && next.disabled;
      position.textContent = `Page ${trail.length}`;
      return render(page);
    });
  }

  function open(url: string): Promise<void> {
    trail = [url];
    return refresh();
  }
  return { node: box('stack', content, controls), open, refresh };
}

import type { Counts } from '../shared/imports/status/schemas.js';
import { box, element, fill } from './dom.js';
import type { Child } from './dom.js';

export function heading(text: string): HTMLElement {
  document.title = `${text} · catalog-ingest`;
  return element('h1', { tabIndex: -1 }, text);
}

export function card(title: Child, ...children: Child[]): HTMLElement {
  return element(
    'section',
    { className: 'card' },
    typeof title === 'string' ? element('h2', {}, title) : title,
    children,
  );
}

export function notice(kind: 'error' | 'warning' | 'success', ...children: Child[]): HTMLElement {
  return element('p', { className: `notice ${kind}`, role: kind === 'error' ? 'alert' : 'status' }, children);
}

export function errorNotice(error: unknown): HTMLElement {
  return notice('error', error instanceof Error ? error.message : String(error));
}

export function empty(...children: Child[]): HTMLElement {
  return element('p', { className: 'empty', role: 'status' }, children);
}

export function badge(word: string): HTMLElement {
  return element('span', { className: `badge ${word}` }, word);
}

export function link(href: string, text: string): HTMLElement {
  return element('a', { href }, text);
}

/** It takes no second press while its action runs, and shows beside itself why that failed. */
export function button(text: string, action: () => unknown, className = ''): HTMLButtonElement {
  const node = element('button', { type: 'button', className }, text);
  let failure: HTMLElement | undefined;
  node.onclick = async () => {
    if (node.ariaBusy) return;
    node.ariaBusy = 'true';
    failure?.remove();
    try {
      await action();
    } catch (error) {
      node.after((failure = errorNotice(error)));
    } finally {
      node.ariaBusy = null;
    }
  };
  return node;
}

let fieldCount = 0;

export function field(label: string, control: HTMLElement, ...below: Child[]): HTMLElement {
  control.id ||= `field-${++fieldCount}`;
  return box('field', element('label', { htmlFor: control.id }, label), control, below);
}

export function select(choices: Record<string, string>, value = ''): HTMLSelectElement {
  const options = Object.entries(choices).map(([key, text]) =>
    element('option', { value: key, selected: key === value }, text),
  );
  return element('select', {}, options);
}

export function table(label: string, headers: string[], rows: Child[][]): HTMLElement {
  const head = element(
    'tr',
    {},
    headers.map((header) => element('th', { scope: 'col' }, header)),
  );
  const body = rows.map((cells) =>
    element(
      'tr',
      {},
      cells.map((cell) => element('td', {}, cell)),
    ),
  );
  const content = element('table', {}, element('thead', {}, head), element('tbody', {}, body));
  return element('div', { className: 'scroll', role: 'region', ariaLabel: label, tabIndex: 0 }, content);
}

export function figures(values: Record<string, number>): HTMLElement {
  const items = Object.entries(values).map(([name, value]) =>
    box(name, element('dt', {}, name), element('dd', {}, value.toLocaleString())),
  );
  return element('dl', { className: 'counts' }, items);
}

export function countsInUse({ total, ...outcomes }: Counts): Record<string, number> {
  return {
    [total === 1 ? 'row' : 'rows']: total,
    ...Object.fromEntries(Object.entries(outcomes).filter(([, count]) => count > 0)),
  };
}

export function progressBar(label: string, counts?: Counts): HTMLElement {
  const done = counts && counts.total - counts.pending;
  const bar = element('progress', { ariaLabel: label, ...(done ? { max: counts.total, value: done } : {}) });
  const text = counts
    ? `${label}: ${done?.toLocaleString()} of ${counts.total.toLocaleString()} rows`
    : `${label}…`;
  return box('field', bar, element('small', {}, text));
}

export function when(time: string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

const latestLoads = new WeakMap<Element, object>();

/** Fills `target` from a request, with a state for loading and one for failure. Only the latest call counts. */
export async function load(target: Element, render: () => Promise<Child>): Promise<void> {
  const ticket = {};
  latestLoads.set(target, ticket);
  if (!target.hasChildNodes()) fill(target, empty('Loading…'));
  target.ariaBusy = 'true';
  const content = await render().catch((error: unknown) => [
    errorNotice(error),
    box(
      'row',
      button('Try again', () => load(target, render)),
    ),
  ]);
  if (latestLoads.get(target) !== ticket) return;
  target.ariaBusy = null;
  fill(target, content);
}

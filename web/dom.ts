export type Child = Node | string | false | null | undefined | Child[];

type Properties<Tag extends keyof HTMLElementTagNameMap> = Partial<HTMLElementTagNameMap[Tag]>;

function toNodes(children: Child[]): (Node | string)[] {
  return children.flatMap((child) => (Array.isArray(child) ? toNodes(child) : child || []));
}

/** Strings become text nodes. Nothing on this page is ever parsed as HTML, and its policy forbids that too. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties<Tag> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...toNodes(children));
  return node;
}

export function box(className: string, ...children: Child[]): HTMLDivElement {
  return element('div', { className }, children);
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...toNodes(children));
}

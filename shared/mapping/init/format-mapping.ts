import type { MappingFile } from '../file-schema.js';

const lineWidth = 110;

/** JSON for people to edit: what fits on a line stays on one, so that a column is mostly a line. */
export function formatMapping(file: MappingFile): string {
  return `${format(file, '', lineWidth)}\n`;
}

function format(value: unknown, indent: string, room: number): string {
  const line = onOneLine(value);
  if (typeof value !== 'object' || value === null || (indent !== '' && line.length < room)) return line;
  const inner = `${indent}  `;
  const lines = membersOf(value).map(([label, member]) => {
    const start = inner + label;
    return start + format(member, inner, lineWidth - start.length);
  });
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return `${open}\n${lines.join(',\n')}\n${indent}${close}`;
}

function onOneLine(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members = membersOf(value).map(([label, member]) => label + onOneLine(member));
  return Array.isArray(value) ? `[${members.join(', ')}]` : `{ ${members.join(', ')} }`;
}

function membersOf(value: object): [label: string, member: unknown][] {
  return Object.entries(value).map(([key, member]) => [
    Array.isArray(value) ? '' : `${JSON.stringify(key)}: `,
    member,
  ]);
}

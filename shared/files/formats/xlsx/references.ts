/** A block of cells. Lines count from 1 and columns from 0. */
export interface Range {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

/** `AB12` is in column 27, counted from 0. */
export function columnIndex(reference: string): number {
  let index = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) index = index * 26 + reference.charCodeAt(at) - 64;
  return index - 1;
}

/** Reads `A2:B4`. A single cell is no range. */
export function parseRange(reference = ''): Range | undefined {
  const match = /^([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)$/.exec(reference.replaceAll('$', ''));
  if (!match) return undefined;
  const [, left = '', top, right = '', bottom] = match;
  return { top: Number(top), bottom: Number(bottom), left: columnIndex(left), right: columnIndex(right) };
}

export function coversColumn({ left, right }: Range, column: number): boolean {
  return left <= column && column <= right;
}

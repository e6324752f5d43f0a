import type { Counts } from '../shared/imports/status/schemas.js';

/** Users' text must not move the cursor or recolour a terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

export function print(...lines: string[]): void {
  console.log(printable(lines.join('\n')));
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

const barWidth = 30;

/** Draws on standard error, and only on a terminal, so that piped output stays clean. */
export const progressBar = {
  show(label: string, counts?: Counts): void {
    if (!process.stderr.isTTY) return;
    const done = counts ? counts.total - counts.pending : 0;
    const filled = counts?.total ? Math.round((done / counts.total) * barWidth) : 0;
    const rows = counts ? ` ${done}/${counts.total} rows` : '';
    process.stderr.write(`\r\x1b[K${'█'.repeat(filled).padEnd(barWidth, '░')} ${label}${rows}`);
  },
  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  },
};

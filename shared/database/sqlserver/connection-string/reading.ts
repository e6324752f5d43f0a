import type { Finding } from '../../finding.js';
import type { Keyword, Spelling } from './keywords.js';

export interface Entry extends Spelling {
  value: string;
}

/** ADO.NET's words for a Boolean, and a few more that node-mssql takes. */
export const yes = /^(true|yes|1|on|y|t)$/;
export const no = /^(false|no|0)$/;

/** A connection string's values, and what has been found wrong with them so far. No finding may quote a value. */
export class Reading {
  readonly findings: Finding[] = [];
  readonly entries = new Map<Keyword, Entry>();
  readonly #used = new Set<Keyword>();

  /** `fault` goes on from "The setting SQL_CONNECTION_STRING". */
  report(severity: Finding['severity'], fault: string, remedy: string): void {
    const code = severity === 'error' ? 'bad_setting' : 'connection_string';
    this.findings.push({ severity, code, message: `The setting SQL_CONNECTION_STRING ${fault}.`, remedy });
  }

  /** `fault` goes on from "has KEYWORD,". */
  warn(keyword: Keyword, fault: string, remedy: string): void {
    this.report('warning', `has ${this.nameOf(keyword)}, ${fault}`, remedy);
  }

  refuse(keyword: Keyword, fault: string, remedy: string): void {
    this.report('error', `has ${this.nameOf(keyword)}, ${fault}`, remedy);
  }

  get isRefused(): boolean {
    return this.findings.some(({ severity }) => severity === 'error');
  }

  /** The synonym that the string uses. */
  nameOf(keyword: Keyword): string {
    return this.entries.get(keyword)?.name ?? keyword;
  }

  /** An empty value counts as none. Unlike the readers below, this does not count as using the keyword. */
  has(keyword: Keyword): boolean {
    return Boolean(this.entries.get(keyword)?.value);
  }

  unused(): Keyword[] {
    return [...this.entries.keys()].filter((keyword) => this.has(keyword) && !this.#used.has(keyword));
  }

  text(keyword: Keyword): string | undefined {
    this.#used.add(keyword);
    return this.entries.get(keyword)?.value || undefined;
  }

  /** One of a fixed set of values, in lower case and without spaces. */
  word(keyword: Keyword): string | undefined {
    return this.text(keyword)?.toLowerCase().replace(/\s/g, '') || undefined;
  }

  /** Like node-mssql, takes any unknown word for true. */
  flag(keyword: Keyword): boolean | undefined {
    const word = this.word(keyword);
    if (word === undefined) return undefined;
    if (no.test(word)) return false;
    if (!yes.test(word))
      this.warn(keyword, 'whose value is unknown and is read as true', 'Write true or false.');
    return true;
  }

  /** Like node-mssql, reads the digits at the start of a value such as "30s". */
  wholeNumber(keyword: Keyword, least: number): number | undefined {
    const text = this.text(keyword)?.trim();
    if (!text) return undefined;
    const number = Number.parseInt(text, 10);
    if (Number.isNaN(number) || number < least) {
      this.warn(
        keyword,
        'whose value cannot be used and is ignored',
        `Give a whole number, ${least} or more.`,
      );
      return undefined;
    }
    if (!/^[+-]?\d+$/.test(text))
      this.warn(keyword, 'of which only the first digits are read', 'Give a whole number.');
    return number;
  }
}

import type { Field } from '../../mapping/field.js';
import { quote } from '../../problem.js';
import type { Reading } from '../reading.js';
import type { Doubt } from '../source.js';
import type { Variants } from './shop.js';

export interface Variant {
  /** As its own cell has it. */
  ownName: string;
  /** Its own name, or else its parent's. */
  title: string;
  parentTitle: string;
  options: string[];
  productNumber: string;
  hasSiblings: boolean;
  /** It has no name of its own, or another row has the same. */
  sharesName: boolean;
}

export interface Naming {
  /** Undefined where the row's cell stands, and empty where the stored name does. */
  name?: string;
  model: string;
  doubt?: Doubt;
}

/** A title shorter than this would no longer tell products apart. */
const shortestTitle = 12;

export function nameVariant(
  variant: Variant,
  { haveNames }: Variants,
  field: Field | undefined,
  reading: Reading,
): Naming {
  const { ownName, title, parentTitle, options, hasSiblings, sharesName } = variant;
  const hasOptions = options.length > 0;
  const needsName = haveNames ? sharesName && (hasOptions || hasSiblings) : hasOptions;
  const model = (haveNames && parentTitle) || (needsName ? title : '');

  if (field && title === '' && hasOptions)
    reading.warn(
      'Some rows are variants of a product whose own row is missing or broken, and so have no name.',
    );
  if (!field || title === '' || (!needsName && ownName !== '')) return { model };
  // A price list may leave the options out. Its variants keep the names that they have.
  if (!hasOptions && ownName === '' && reading.options.mode !== 'insert') return { name: '', model };
  return { ...joined(field, variant), model };
}

function joined({ label, type }: Field, { title, options, productNumber }: Variant): Omit<Naming, 'model'> {
  const byNumber = [productNumber].filter(Boolean);
  const whole = [title, ...(options.length > 0 ? options : byNumber)].join(', ');
  const { maxLength = Infinity } = type;
  // A title that is too long by itself is the user's to correct.
  if (whole.length <= maxLength || title.length > maxLength) return { name: whole };

  const name = within(maxLength, title, options) ?? within(maxLength, title, byNumber);
  if (!name) return { name: whole };
  const message = `${quote(whole)} is too long for ${label}, so the variant is called ${quote(name)}.`;
  const summary = `With their options, some variants' names have more than ${maxLength} characters. They were shortened.`;
  return { name, doubt: { code: 'shortened', message, summary } };
}

/** The marks stay whole, since they are what tells the variants apart. */
function within(maxLength: number, title: string, marks: string[]): string | undefined {
  if (marks.length === 0) return undefined;
  const ending = `, ${marks.join(', ')}`;
  const room = maxLength - ending.length;
  if (title.length <= room) return title + ending;
  if (room <= shortestTitle) return undefined;
  const start = title.slice(0, room - 1).replace(/[\ud800-\udbff]$/, '');
  return `${start.trimEnd()}…${ending}`;
}

import type { FieldList } from '../shared/products/field-list.js';
import { box, element } from './dom.js';
import { field, select } from './widgets.js';

export interface UploadOptions {
  node: HTMLElement;
  toQuery(): URLSearchParams;
  /** Opens the options at the one that settles an ambiguity. */
  reveal(name: string | undefined): void;
}

const fromFile = { '': 'Tell from the file' };
const codePages = {
  'utf-8': 'UTF-8',
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  macintosh: 'Mac Roman',
  shift_jis: 'Japanese',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  'euc-kr': 'Korean',
};

export function uploadOptions(mapping: FieldList, onChange: () => void): UploadOptions {
  const mode = select(
    { insert: 'Add new products', upsert: 'Add new products, and update those that exist' },
    'insert',
  );
  const more: Record<string, [label: string, control: HTMLInputElement | HTMLSelectElement]> = {
    decimal: ['Decimal mark', select({ ...fromFile, dot: 'Dot: 1,234.50', comma: 'Comma: 1.234,50' })],
    dateOrder: [
      'Date order',
      select({ ...fromFile, dmy: 'Day first: 30/04/2025', mdy: 'Month first: 04/30/2025' }),
    ],
    encoding: ['Encoding', select({ ...fromFile, ...codePages })],
    sheet: ['Sheet', element('input', { placeholder: 'The one with products' })],
    header: ['Header line', element('input', { placeholder: 'A number, or none' })],
    empty: ['Empty cells', select({ '': 'Keep the stored value', clear: 'Clear the stored value' })],
    text: [
      'Text such as NULL',
      select({ ...fromFile, literal: 'Take as written', repair: 'Also decode HTML entities' }),
    ],
    shop: ['Shop export', select({ ...fromFile, none: 'Read as a plain table' })],
  };
  // This option fills the field of the same name in a list's items.
  if (mapping.fields.some(({ key }) => key === 'location'))
    more.location = ['Stock location', element('input', { placeholder: 'For rows that name none' })];
  const fields = Object.values(more).map(([label, control]) => field(label, control));
  const details = element('details', {}, element('summary', {}, 'More options'), box('fields', fields));
  const node = box('stack', field('What to do', mode), details);
  node.onchange = onChange;

  return {
    node,
    toQuery() {
      const query = new URLSearchParams({ mode: mode.value });
      for (const [name, [, { value }]] of Object.entries(more)) if (value) query.set(name, value);
      return query;
    },
    reveal(name) {
      const control = more[name ?? '']?.[1];
      if (!control) return;
      details.open = true;
      control.focus();
    },
  };
}

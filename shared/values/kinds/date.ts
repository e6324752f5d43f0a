import { Fault } from '../faults.js';
import type { Value, ValueType } from '../value-type.js';

/** The steps in which a column counts time: days, minutes, 300ths of a second, or so many decimals of one. */
export type Step = 'day' | 'minute' | 'tick' | number;

const moment = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:\.(\d+))?)? ?(Z|[+-]\d\d:\d\d)?$/;

/** In ISO 8601 in UTC, rounded as the column would. That keeps both databases, and our comparisons, in step. */
function round(text: string, step: Step): string | undefined {
  const [, day, time = '00:00', decimals = '0', offset = 'Z'] = moment.exec(text) ?? [];
  const wholeMs = Date.parse(`${day}T${time}${offset}`);
  if (Number.isNaN(wholeMs)) return undefined;
  const fraction = Number(`0.${decimals}`);
  const iso = (ms: number): string => new Date(ms).toISOString();

  if (step === 'day') return iso(wholeMs).slice(0, -14);
  if (step === 'minute') return iso(Math.round((wholeMs + fraction * 1000) / 60_000) * 60_000);
  if (step === 'tick') return iso(wholeMs + Math.round((Math.round(fraction * 300 + 1e-9) * 10) / 3));
  const [carry, kept = ''] = (fraction + 1e-12).toFixed(step).split('.');
  return `${iso(wholeMs + Number(carry) * 1000).slice(0, -4)}${kept.replace(/0+$/, '').padEnd(3, '0')}Z`;
}

export function dateType(step: Step, first = '0001-01-01', last = '9999-12-31'): ValueType {
  const span =
    first.endsWith('01-01') && last.endsWith('12-31')
      ? `in the years ${Number(first.slice(0, 4))} to ${last.slice(0, 4)}`
      : `from ${first} to ${last}`;

  function fit(plain: string, onRounded?: (value: Value) => void): string | Fault {
    const value = round(plain, step);
    if (value === undefined) return new Fault('invalid', 'is not a date. Write it as 2025-04-30');
    if (value < first || value.slice(0, 10) > last) return new Fault('out_of_range', `must be ${span}`);
    // Parts of a second go without a word, as they do in the database.
    const isCoarse = step === 'day' || step === 'minute';
    if (isCoarse && round(value, 0) !== round(plain, 0)) onRounded?.(value);
    return value;
  }

  return {
    kind: 'date',
    shown: { type: 'string', format: step === 'day' ? 'date' : 'date-time' },
    fit,
    fromStored: (text) => round(text, step === 'day' ? step : step === 'tick' ? 3 : 7) ?? text,
    fold: String,
  };
}

export function timeType(decimals: number): ValueType {
  function spell(text: string, step: number): string | undefined {
    // A spreadsheet gives a time as one on its day zero.
    const time = /(?:^|T)(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?)Z?$/.exec(text)?.[1];
    const value = time && round(`2000-01-01T${time.replace(/^\d:/, '0$&')}`, step);
    return value?.startsWith('2000-01-01') ? value.slice(11, -1).replace(/\.?0*$/, '') : undefined;
  }
  return {
    kind: 'time',
    shown: { type: 'string', examples: ['14:30:00'] },
    fit: (text) => spell(text, decimals) ?? new Fault('invalid', 'is not a time of day such as 14:30:00'),
    fromStored: (text) => spell(text, 7) ?? text,
    fold: String,
  };
}

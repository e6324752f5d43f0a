import { DateTime } from 'luxon';
import type { DateOrder, Readings } from './faults.js';

const options = { zone: 'utc', locale: 'en-US' };
const timeOfDay =
  /[\sT,]+(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(am|pm)?\s*(Z|UTC|GMT)?([+-]\d\d(?::?\d\d)?)?$/i;

const yearFirst = ['yyyy M d'];
const withMonthName = [
  'd MMM yyyy',
  'd MMMM yyyy',
  'MMM d yyyy',
  'MMMM d yyyy',
  'yyyy MMM d',
  'd MMM yy',
  'MMM d yy',
];

// A file repeats few dates many times, and a calendar is slow to consult.
const remembered = new Map<string, Readings<DateOrder>>();

/** Reads a date in UTC unless it names an offset. The results are ISO 8601, with every decimal that was given. */
export function dateReadings(text: string): Readings<DateOrder> {
  if (text.length > 80) return {};
  let readings = remembered.get(text);
  if (!readings) {
    if (remembered.size >= 10_000) remembered.clear();
    readings = read(text);
    remembered.set(text, readings);
  }
  return readings;
}

function read(text: string): Readings<DateOrder> {
  const time = timeOfDay.exec(text);
  const isoTime = time ? toIsoTime(time) : '00:00';
  // The calendar keeps only milliseconds.
  const decimals = (time?.[4] ?? '').replace(/0+$/, '').padEnd(3, '0');
  const day = text
    .slice(0, time?.index)
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i, '')
    .replace(/(?<=\d)(st|nd|rd|th)\b/i, '')
    .replace(/\bsept\b/i, 'Sep')
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1 $2 $3')
    .replace(/[\s.,/年月日-]+/g, ' ')
    .trim();

  function readAs(formats: string[]): string | undefined {
    for (const format of formats) {
      const date = DateTime.fromFormat(day, format, options);
      if (!date.isValid) continue;
      const moment = DateTime.fromISO(`${date.toISODate()}T${isoTime}`, options);
      return moment.toISO()?.replace(/000Z$/, `${decimals}Z`);
    }
    return undefined;
  }

  if (/^\d\d? \d\d? (\d\d|\d{4})$/.test(day)) {
    return { dmy: readAs(['d M yyyy', 'd M yy']), mdy: readAs(['M d yyyy', 'M d yy']) };
  }
  const only = readAs(/[a-z]/i.test(day) ? withMonthName : yearFirst);
  return { dmy: only, mdy: only };
}

function toIsoTime([, hour = '', minute, second = '00', , half, , offset = '']: RegExpExecArray): string {
  const fromNoon = half?.toLowerCase() === 'pm' ? 12 : 0;
  const hours = half && Number(hour) <= 12 ? (Number(hour) % 12) + fromNoon : Number(hour);
  return `${String(hours).padStart(2, '0')}:${minute}:${second}${offset}`;
}

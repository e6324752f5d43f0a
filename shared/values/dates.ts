import { DateTime } from 'luxon';
import { dateWords, plainWords } from './date-words.js';
import type { DateOrder, Readings } from './faults.js';

const options = { zone: 'utc', locale: 'en-US' };
const timeOfDay =
  /[\sT,]+(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(am|pm)?\s*(Z|UTC|GMT)?([+-]\d\d(?::?\d\d)?)?$/i;
const oClock = /(?<=:\d\d)\s*(uhr|uur|h)$/i;

/** What joins the parts of a date, or a date and its time: "3 de marzo de 2025 a las 14:30". */
const joiningWords = new Set('den der am um le a de del el las la om il alle ore as feira'.split(' '));
const ordinalEnding = /(?<=^\d\d?)(er|e|ste|de|o|º|°)$|^[º°]$/;

const yearFirst = ['yyyy M d'];
const withMonthName = ['d MMM yyyy', 'MMM d yyyy', 'yyyy MMM d', 'd MMM yy', 'MMM d yy'];
const englishMonths = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

// A file repeats few dates many times, and a calendar is slow to consult.
const remembered = new Map<string, Readings<DateOrder>>();

/** Reads a date in UTC unless it names an offset. The results are ISO 8601, with every decimal that was given. */
export function dateReadings(text: string): Readings<DateOrder> {
  if (text.length > 80) return {};
  let readings = remembered.get(text);
  if (!readings) {
    if (remembered.size >= 10_000) remembered.clear();
    readings = read(text.replace(oClock, ''));
    remembered.set(text, readings);
  }
  return readings;
}

function read(text: string): Readings<DateOrder> {
  const time = timeOfDay.exec(text);
  const isoTime = time ? toIsoTime(time) : '00:00';
  // The calendar keeps only milliseconds.
  const decimals = (time?.[4] ?? '').replace(/0+$/, '').padEnd(3, '0');
  const written = text
    .slice(0, time?.index)
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i, '')
    .replace(/(?<=\d)(st|nd|rd|th)\b/i, '')
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1 $2 $3')
    .replace(/[\s.,/年月日-]+/g, ' ')
    .trim();
  const day = /[^\d ]/.test(written) ? inEnglish(written) : written;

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

/** Leaves the numbers and the month's short English name. A word that we do not know stays, and spoils the date. */
function inEnglish(day: string): string {
  const { months, weekdays } = dateWords();
  const words = plainWords(day)
    .split(' ')
    .map((word) => word.replace(ordinalEnding, ''))
    .filter((word) => word !== '' && !joiningWords.has(word));

  const [first = '', ...rest] = words;
  // "mar" is March, and also Tuesday in three languages.
  const restIsWhole = rest.length === 3 && rest.some((word) => months.has(word) || /^\d{4}$/.test(word));
  const startsWithWeekday = weekdays.has(first) && (restIsWhole || !months.has(first));
  // Without a name, "3 a 5 2025" is more likely a span of days than a date.
  if (!startsWithWeekday && !words.some((word) => months.has(word))) return day;
  return (startsWithWeekday ? rest : words)
    .map((word) => englishMonths[(months.get(word) ?? 0) - 1] ?? word)
    .join(' ');
}

function toIsoTime([, hour = '', minute, second = '00', , half, , offset = '']: RegExpExecArray): string {
  const fromNoon = half?.toLowerCase() === 'pm' ? 12 : 0;
  const hours = half && Number(hour) <= 12 ? (Number(hour) % 12) + fromNoon : Number(hour);
  return `${String(hours).padStart(2, '0')}:${minute}:${second}${offset}`;
}

import { findSpelling } from './keywords.js';
import { nearestKeyword } from './nearest-keyword.js';
import { Reading } from './reading.js';
import type { Entry } from './reading.js';
import { splitConnectionString } from './split.js';
import type { Part } from './split.js';

const quotingRemedy =
  'Put a value that holds ; or starts with a quote in "double quotes", and double each " in it.';

/** Gives each keyword its value, and reports the parts that are malformed, unknown or ambiguous. */
export function collectKeywords(text: string): Reading {
  const reading = new Reading();
  const given: Entry[] = [];
  for (const [index, part] of splitConnectionString(text).entries()) {
    const spelling = part.form === 'no-value' ? undefined : findSpelling(part.name);
    const place = `part ${index + 1}`;
    if (part.form === 'badly-quoted') {
      reading.report(
        'error',
        `has a quote that does not enclose the value of ${spelling?.name ?? place}`,
        quotingRemedy,
      );
    } else if (spelling) {
      given.push({ ...spelling, value: part.value });
      if (part.form === 'braced' && spelling.keyword !== 'Driver') warnOfBraces(reading, spelling.name);
    } else {
      warnOfUnknown(reading, part, place);
    }
  }
  chooseAmongRepeats(reading, given);
  return reading;
}

/** Both readings are in use and the string cannot tell which is meant, so the one that has always held here stays. */
function warnOfBraces(reading: Reading, name: string): void {
  reading.report(
    'warning',
    `has ${name} in braces, which are read as quotes, as in ODBC, and not as part of the value, as in ADO.NET`,
    `Write ${name}="VALUE", or ${name}="{VALUE}" if the braces belong to it.`,
  );
}

function warnOfUnknown(reading: Reading, part: Part, place: string): void {
  if (part.form === 'no-value') {
    reading.report('warning', `has no = in ${place}, which is ignored`, quotingRemedy);
    return;
  }
  const nearest = nearestKeyword(part.name);
  const remedy = nearest ? `Did you mean ${nearest}?` : `Correct it or remove it. ${quotingRemedy}`;
  reading.report('warning', `has an unknown keyword in ${place}, which is ignored`, remedy);
}

function chooseAmongRepeats(reading: Reading, given: Entry[]): void {
  for (const entry of given) {
    const earlier = reading.entries.get(entry.keyword);
    if (!earlier || entry.rank <= earlier.rank) reading.entries.set(entry.keyword, entry);
  }
  for (const { keyword, value } of reading.entries.values()) {
    const last = given.findLast((entry) => entry.keyword === keyword);
    if (last && last.value !== value) {
      reading.warn(
        keyword,
        `which is used, and its synonym ${last.name}, which ADO.NET would use`,
        'Remove one.',
      );
    }
  }
}

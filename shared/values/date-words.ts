const locales = ['en', 'de', 'de-AT', 'fr', 'fr-CA', 'es', 'es-MX', 'nl', 'it', 'pt'];

/** Spellings that spreadsheets and people use, and that `Intl` does not give. */
const otherMonthNames: [name: string, month: number][] = [
  ['jaenner', 1],
  ['feber', 2],
  ['febr', 2],
  ['fev', 2],
  ['mrz', 3],
  ['maerz', 3],
  ['setiembre', 9],
];

export interface DateWords {
  /** From 1. A word that means different months in two languages is not among them. */
  months: Map<string, number>;
  weekdays: Set<string>;
}

let known: DateWords | undefined;

/** The names of months and weekdays, as `plainWords` spells them. They are gathered when first needed. */
export function dateWords(): DateWords {
  known ??= {
    months: withOneMeaning([...monthNames(), ...otherMonthNames]),
    weekdays: new Set(weekdayNames()),
  };
  return known;
}

/** In lower case, with no accents and no dots. */
export function plainWords(text: string): string {
  return text
    .normalize('NFD')
    .replace(/[\p{M}.]/gu, '')
    .toLowerCase();
}

export function withOneMeaning(names: [name: string, month: number][]): Map<string, number> {
  const months = new Map(names);
  for (const [name, month] of names) {
    if (months.get(name) !== month) months.delete(name);
  }
  return months;
}

function monthNames(): [string, number][] {
  // Some languages shorten a month differently when it follows a day.
  const styles: Intl.DateTimeFormatOptions[] = [
    { month: 'long' },
    { month: 'short' },
    { month: 'short', day: 'numeric' },
  ];
  return formatsOf(styles).flatMap((format) =>
    Array.from({ length: 12 }, (_, index): [string, number] => [
      nameOf('month', format, Date.UTC(2001, index, 1)),
      index + 1,
    ]),
  );
}

function weekdayNames(): string[] {
  return formatsOf([{ weekday: 'long' }, { weekday: 'short' }]).flatMap((format) =>
    Array.from({ length: 7 }, (_, index) => nameOf('weekday', format, Date.UTC(2001, 0, index + 1))),
  );
}

function formatsOf(styles: Intl.DateTimeFormatOptions[]): Intl.DateTimeFormat[] {
  return locales.flatMap((locale) =>
    styles.map((style) => new Intl.DateTimeFormat(locale, { ...style, timeZone: 'UTC' })),
  );
}

function nameOf(part: 'month' | 'weekday', format: Intl.DateTimeFormat, moment: number): string {
  const name = format.formatToParts(moment).find(({ type }) => type === part)?.value ?? '';
  // The Portuguese "segunda-feira" is also just "segunda".
  return plainWords(name).replace(/-feira$/, '');
}

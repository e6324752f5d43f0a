import { describe, expect, it } from 'vitest';
import { withOneMeaning } from '../../shared/values/date-words.js';
import { readColumn } from '../support/read.js';

const readDates = (cells) => readColumn('sellStartDate', cells);

describe('dates in other languages', () => {
  it.each([
    ['3. März 2025', '2025-03-03'],
    ['3. Marz 2025', '2025-03-03'],
    ['3. MAERZ 2025', '2025-03-03'],
    ['3. Mrz 25', '2025-03-03'],
    ['Montag, den 3. März 2025', '2025-03-03'],
    ['7. Jänner 2025', '2025-01-07'],
    ['14 février 2025', '2025-02-14'],
    ['14-fevr.-25', '2025-02-14'],
    ['le 1er août 2025', '2025-08-01'],
    ['mar. 4 mars 2025', '2025-03-04'],
    ['mar 4 2025', '2025-03-04'],
    ['mar 14/10/2025', '2025-10-14'],
    ['3 de marzo del 2025', '2025-03-03'],
    ['03-mrt-25', '2025-03-03'],
    ['1° maggio 2025', '2025-05-01'],
    ['1.º de outubro de 2025', '2025-10-01'],
    ['Sept 3rd, 2025', '2025-09-03'],
  ])('reads %s', async (cell, day) => {
    expect(await readDates([cell])).toEqual([`${day}T00:00:00.000Z`]);
  });

  it.each(['en-US', 'en-GB', 'de', 'de-AT', 'fr', 'es', 'nl', 'it', 'pt-BR'])(
    'reads every month and weekday as %s writes them',
    async (locale) => {
      const days = Array.from({ length: 12 }, (_, month) => new Date(Date.UTC(2025, month, 13 + month)));
      for (const length of ['long', 'short']) {
        const style = { weekday: length, day: 'numeric', month: length, year: 'numeric', timeZone: 'UTC' };
        const cells = days.map((day) => day.toLocaleDateString(locale, style));
        expect(await readDates(cells)).toEqual(days.map((day) => day.toISOString()));
      }
    },
  );

  it('reads the time that follows', async () => {
    const cells = ['3. März 2025 um 14:30 Uhr', '3 mars 2025 à 14:30', '3 de marzo de 2025 a las 14:30'];
    expect(await readDates(cells)).toEqual(cells.map(() => '2025-03-03T14:30:00.000Z'));
  });

  it('does not guess at what is no whole date', async () => {
    const cells = [
      '3 jui 2025',
      'mars 2025',
      '30 février 2025',
      '3 a 5 2025',
      'Mar 3 25 10',
      '3 listopad 2025',
    ];
    expect(await readDates(cells)).toEqual(cells.map(() => 'invalid'));
  });

  it('drops a word that names two months', () => {
    const names = [
      ['listopad', 11],
      ['mai', 5],
      ['listopad', 10],
      ['mai', 5],
    ];
    expect([...withOneMeaning(names)]).toEqual([['mai', 5]]);
  });
});

describe('flags in other languages', () => {
  it.each([
    [true, ['Ja', 'J', 'oui', 'Sí', 'sì', 'Sim', 'WAAR', 'VERO', 'VERDADERO', 'VERDADEIRO']],
    [false, ['Nein', 'nee', 'non', 'Não', 'nao', 'ONWAAR', 'FALSO']],
  ])('reads the words for %s', async (flag, words) => {
    expect(await readColumn('makeFlag', words)).toEqual(words.map(() => flag));
  });
});

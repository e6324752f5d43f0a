import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { read, refusal } from '../support/read.js';

const fileOf = (names, encoding) =>
  iconv.encode(['name,price', ...names.map((name) => `${name},1`)].join('\r\n'), encoding);
const namesOf = ({ values }) => values.map(({ name }) => name);

const kana = ['ステンレスボトル', 'ふきん', 'ﾏｸﾞｶｯﾌﾟ 白', '①木製トレー'];
const kanji = ['急須', '座布団', '包丁', '提灯', '扇子'];
const simplified = ['雨伞', '毛巾', '台灯', '枕头', '书包'];
const traditional = ['雨傘', '毛巾', '檯燈', '枕頭', '書包'];
const hangul = ['유리 물병', '나무 도마', '주방 가위', '면 수건', '전기 주전자'];

describe('East Asian code pages', () => {
  it.each([
    ['shift_jis', kana],
    ['shift_jis', kanji],
    ['euc-jp', kana.slice(0, 2)],
    ['euc-jp', kanji],
    ['gb18030', simplified],
    ['big5', traditional],
    ['euc-kr', hangul],
  ])('tells %s from %j, and says so', async (encoding, names) => {
    const result = await read(fileOf(names, encoding));
    expect(namesOf(result)).toEqual(names);
    expect(result.source.encoding).toBe(encoding);
    expect(result.warnings).toMatch(new RegExp(`read as ${encoding}.*encoding option`));
  });

  it('finds the text far down a file', async () => {
    const names = [...Array.from({ length: 9000 }, (_, index) => `Item ${index}`), ...simplified];
    expect(namesOf(await read(fileOf(names, 'gbk'))).slice(-5)).toEqual(simplified);
  });

  it('asks when there is too little text to tell', async () => {
    await expect(read(fileOf(['保温杯'], 'gbk'))).rejects.toMatchObject(
      refusal(400, 'ambiguous_encoding', /line 2.*encoding=gb18030/),
    );
  });

  it.each([
    ['windows-1251', ['ЗВОНОК', 'КРУЖКА', 'ЧАЙНИК']],
    ['koi8-r', ['звонок', 'кружка', 'чайник']],
  ])('does not take Russian in %s for one', async (encoding, names) => {
    await expect(read(fileOf(names, encoding))).rejects.toMatchObject({ code: 'ambiguous_encoding' });
  });

  it('does not take Western capitals for one', async () => {
    const names = ['GRÜNER KÄSE', 'SÜßES ÖL', 'CRÈME BRÛLANTE', 'PÄÄLLINEN', 'AÇÚCAR', 'ÅRSBOK'];
    expect(namesOf(await read(fileOf(names, 'windows-1252')))).toEqual(names);
  });

  it.each([
    ['cp932', '髙級'],
    ['GBK', '镕炉'],
    ['gb18030', '𠮷'],
    ['big5', '碗'],
    ['cp949', '똠'],
    ['EUC-JP', '皿'],
  ])('takes %s as the option', async (encoding, name) => {
    expect(namesOf(await read(fileOf([name], encoding), { encoding }))).toEqual([name]);
  });
});

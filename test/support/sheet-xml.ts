import { zip } from './samples.js';

export function cell(content, attributes = '') {
  return `<c ${attributes}>${content}</c>`;
}

/** From numbers, texts and the results of `cell`. */
export function row(line, ...values) {
  const cells = values.map((value) => {
    if (typeof value === 'number') return cell(`<v>${value}</v>`);
    return value.startsWith('<c ') ? value : cell(`<is><t>${value}</t></is>`, 't="inlineStr"');
  });
  return `<row r="${line}">${cells.join('')}</row>`;
}

/** From `{ id: target }`. */
export function relationships(type, targets) {
  const listed = Object.entries(targets).map(
    ([id, target]) => `<Relationship Id="${id}" Type="types/${type}" Target="${target}"/>`,
  );
  return `<Relationships>${listed.join('')}</Relationships>`;
}

/** A workbook of one sheet, for what ExcelJS cannot write. */
export function handWritten({ rows, after = '', settings = '<calcPr calcId="191029"/>', parts = {} }) {
  return zip({
    'xl/workbook.xml': `<workbook><sheets><sheet name="S" r:id="r1"/></sheets>${settings}</workbook>`,
    'xl/_rels/workbook.xml.rels': relationships('worksheet', { r1: 'worksheets/sheet1.xml' }),
    'xl/worksheets/sheet1.xml': `<worksheet><sheetData>${rows.join('')}</sheetData>${after}</worksheet>`,
    ...parts,
  });
}

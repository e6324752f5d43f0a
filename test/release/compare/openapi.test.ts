import { describe, expect, it } from 'vitest';
import { pinnedReleases } from '../fixtures.js';
import { apiLosses } from './openapi.js';

const [release] = pinnedReleases();

/** Compares a pinned document with a copy that `change` has altered. */
function lossesAfter(change) {
  const document = release.json('openapi.json');
  const { paths, components } = document;
  const upload = paths['/imports'].post;
  const parameter = (name) => upload.parameters.find((each) => each.name === name);
  const { Product: product, ProductInput: input } = components.schemas;
  change({ paths, upload, parameter, product, input, schemas: components.schemas });
  return apiLosses(release.json('openapi.json'), document);
}

describe('comparing OpenAPI documents', () => {
  it.each([
    ['get /export is gone', ({ paths }) => delete paths['/export']],
    ['post /imports is gone', ({ paths }) => delete paths['/imports'].post],
    ['operationId was', ({ upload }) => (upload.operationId = 'upload')],
    ['key is newly required', ({ paths }) => delete paths['/health'].get.security],
    ['query mode is gone', ({ parameter }) => (parameter('mode').name = 'kind')],
    ['query mode is newly required', ({ parameter }) => (parameter('mode').required = true)],
    ['query mode has lost the value upsert', ({ parameter }) => (parameter('mode').schema.enum = ['insert'])],
    ['query mode/default was', ({ parameter }) => (parameter('mode').schema.default = 'upsert')],
    ['encoding has a stricter enum', ({ parameter }) => (parameter('encoding').schema.enum = ['utf-8'])],
    ['encoding has a stricter pattern', ({ parameter }) => (parameter('encoding').schema.pattern = '^u')],
    ['sheet has a stricter minLength', ({ parameter }) => (parameter('sheet').schema.minLength = 9)],
    ['body/text/csv is gone', ({ upload }) => delete upload.requestBody.content['text/csv']],
    ['/202 is gone', ({ upload }) => delete upload.responses[202]],
    ['json[]/color is gone', ({ input }) => delete input.properties.color],
    ['form-data/color is newly required', ({ input }) => (input.required = ['color'])],
    ['name has a stricter maxLength', ({ input }) => (input.properties.name.anyOf[0].maxLength = 9)],
    ['stricter additionalProperties', ({ input }) => (input.additionalProperties = false)],
    ['listPrice is no longer number', ({ input }) => (input.properties.listPrice.type = ['string', 'null'])],
    ['items[]/rowguid is gone', ({ product }) => delete product.properties.rowguid],
    ['name may now be absent', ({ product }) => (product.required = [])],
    ['listPrice is no longer string', ({ product }) => (product.properties.listPrice = { type: 'number' })],
    ['name can now be null', ({ product }) => (product.properties.name.type = ['string', 'null'])],
    ['modifiedDate/format was', ({ product }) => (product.properties.modifiedDate.format = 'date')],
    ['counts/total is gone', ({ schemas }) => schemas.Counts.propertyNames.enum.shift()],
    [
      'outcome has lost the value pending',
      ({ schemas }) => schemas.RowResult.properties.outcome.enum.shift(),
    ],
  ])('finds: %s', (loss, change) => {
    expect(lossesAfter(change)).toContainEqual(expect.stringContaining(loss));
  });

  it('lets a document grow, and be spelled in another way', () => {
    const found = lossesAfter(({ paths, upload, parameter, product, input, schemas }) => {
      paths['/things'] = paths['/products'];
      upload.summary = 'Other words';
      upload.parameters.push({ name: 'more', in: 'query', schema: { type: 'string' } });
      parameter('mode').schema.enum.push('replace');
      input.properties.name.anyOf[0].maxLength = 500;
      input.properties.more = { type: 'string' };
      product.properties.more = { type: 'string' };
      product.required.push('more');
      product.properties.color = { anyOf: [{ $ref: '#/components/schemas/Text' }, { type: 'null' }] };
      schemas.Text = { type: 'string' };
    });
    expect(found).toEqual([]);
  });
});

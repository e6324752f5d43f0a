import { describe, expect, it } from 'vitest';
import { csvLosses, endingLosses, newProductLosses, statusLosses } from './answers.js';
import { losses } from './subset.js';

describe('comparing answers', () => {
  it.each([
    ['/a/b is gone', { a: { b: null } }, { a: {} }],
    ['/a was 1, and is "1"', { a: 1 }, { a: '1' }],
    ['/a was {}, and is null', { a: {} }, { a: null }],
    ['/a was [], and is {}', { a: [] }, { a: {} }],
    ['/a was [1], and is [1,1]', { a: [1] }, { a: [1, 1] }],
  ])('finds: %s', (loss, pinned, current) => {
    expect(losses(pinned, current)).toEqual([loss]);
  });

  it('allows new members', () => {
    expect(losses({ list: [{ a: 1 }] }, { list: [{ a: 1, b: 2 }], c: 3 })).toEqual([]);
  });

  it("holds an error's code, and not its words", () => {
    const status = (code, message) => ({ results: [{ errors: [{ code, message }] }] });
    expect(statusLosses(status('invalid', 'Old'), status('invalid', 'New'))).toEqual([]);
    expect(statusLosses(status('invalid', 'Old'), status('wrong', 'Old'))).toHaveLength(1);
  });

  it('holds the rowguids of an import that the release had accepted', () => {
    const [pinned, current] = ['a', 'b'].map((rowguid) => ({ results: [{ rowguid, productId: rowguid }] }));
    expect(endingLosses(pinned, current, { wasAccepted: true })).toHaveLength(1);
    expect(endingLosses(pinned, current, { wasAccepted: false })).toEqual([]);
  });

  it("holds the name of a photo among a row's changes, and not its ID", () => {
    const status = (photoId, fileName) => {
      const to = [{ photoId, fileName, url: `/api/photos/${photoId}` }];
      return { results: [{ changes: [{ field: 'photos', to }] }] };
    };
    expect(endingLosses(status(1, 'a.png'), status(2, 'a.png'), { wasAccepted: true })).toEqual([]);
    expect(endingLosses(status(1, 'a.png'), status(1, 'b.png'), { wasAccepted: true })).toHaveLength(1);
  });

  it("holds a new product's image, and not its ID", () => {
    const product = (photoId, hash) => ({ photos: [{ photoId, hash }] });
    expect(newProductLosses(product(1, 'a'), product(2, 'a'))).toEqual([]);
    expect(newProductLosses(product(1, 'a'), product(1, 'b'))).toHaveLength(1);
  });

  it.each([
    ['\ufeffid,more,errors\n1,x,New\n', 0],
    ['\ufeffid,errors\n2,Old\n', 1],
    ['\ufeffid,errors\n1,\n', 1],
    ['\ufefferrors\nOld\n', 1],
    ['\ufeffid,errors\n', 1],
    ['id,errors\n1,Old\n', 1],
  ])('finds in the CSV %j %i losses', (current, count) => {
    expect(csvLosses('\ufeffid,errors\n1,Old\n', current, ['errors'])).toHaveLength(count);
  });
});

import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';
import { expectedValues, plainValue } from './expected-values.js';
import { itemLabelOf } from './random-schema.js';
import { readTables } from './stored-tables.js';

/** Sends one tenant's products, keeps what the tables must hold by now, and checks that they do. */
export class Tenant {
  /** By label, each `{ id, values }`. */
  #products = new Map();

  constructor(world, schema, number) {
    this.world = world;
    this.schema = schema;
    this.number = number;
  }

  async send(step, rows, mode) {
    const { product } = this.schema;
    const { results } = await this.world.run(rows, { mode });
    expect(
      results.flatMap(({ errors = [] }) => errors),
      step,
    ).toEqual([]);
    expect(results, step).toHaveLength(rows.length);

    const outcomes = [];
    for (const [index, row] of rows.entries()) {
      const label = row[product.label.field];
      const before = this.#products.get(label);
      const values = expectedValues(product, row, before?.values);
      const { productId } = results[index];
      expect(productId, step).toBe(before?.id ?? productId);
      expect(productId, step).toBeTypeOf(product.key.type.sql === 'int' ? 'number' : 'string');
      this.#products.set(label, { id: productId, values });
      if (!before) outcomes.push('inserted');
      else outcomes.push(isDeepStrictEqual(values, before.values) ? 'unchanged' : 'updated');
    }

    const stored = await this.checkTables(step);
    for (const [index, row] of rows.entries()) this.#checkChildIds(step, stored, row, results[index]);
    expect(
      results.map(({ outcome }) => outcome),
      step,
    ).toEqual(outcomes);
  }

  async sendExport(format) {
    const step = `upsert of the ${format} export`;
    const file = await this.world.export({ format, versions: false });
    const { results } = await this.world.upsert(file);
    const ids = [...this.#products.values()].map(({ id }) => id);
    expect(
      results.flatMap(({ errors = [] }) => errors),
      step,
    ).toEqual([]);
    await this.checkTables(step);
    expect(new Set(results.map(({ productId }) => productId)), step).toEqual(new Set(ids));
    expect(new Set(results.map(({ outcome }) => outcome)), step).toEqual(new Set(['unchanged']));
  }

  async checkTables(step) {
    const { product } = this.schema;
    const stored = await readTables(this.world, this.schema);
    for (const { id, values } of this.#products.values()) {
      const row = stored.row(product, id, this.number);
      expect(stored.values(product, row, this.number), `${step}, product ${id}`).toEqual(values);
    }
    expect(stored.strayRows(), step).toEqual([]);
    return stored;
  }

  #checkChildIds(step, stored, row, { productId, childIds = {} }) {
    for (const list of this.schema.product.children.filter(({ each }) => row[each]?.length > 0)) {
      if (!list.key) {
        expect(childIds[list.each], step).toBeUndefined();
        continue;
      }
      const label = itemLabelOf(list);
      const sent = row[list.each].map((item) =>
        plainValue(label, label.field === '.' ? item : item[label.field]),
      );
      const reported = childIds[list.each]?.map((id) => {
        const child = stored.row(list, id, this.number);
        return [child[list.via], stored.values(list, child, this.number)[label.field]];
      });
      expect(reported, `${step}, childIds of ${list.each}`).toEqual(
        sent.map((each) => [String(productId), each]),
      );
    }
  }
}

import { ServerTime } from '../../database/changes.js';
import type { Cell } from '../../database/changes.js';
import type { Values } from '../../mapping/field.js';
import type { Binding, Model } from '../../mapping/model.js';
import { sentValue } from '../../mapping/rules.js';
import { Fault } from '../../values/faults.js';
import { bytesOf } from '../../values/kinds/binary.js';
import type { Value } from '../../values/value-type.js';
import type { Manifest } from '../stored/manifest.js';
import { firstOtherTicket } from '../stored/receipt.js';
import { rowguidMaker } from '../stored/rowguid.js';
import { generatedCode, newUploadId } from '../stored/upload-id.js';
import type { Input } from './planned-rows.js';

/** How far apart two positions lie where a time column holds them. `datetime` counts in steps of 3 ms. */
const msPerPosition = 10;

/** A field's value as its column stores it. */
export function toStored({ field, column }: Binding, value: Value): Value {
  if (value === null || !field) return value;
  if (field.choices) return field.choices.get(String(value)) ?? value;
  return field.type === column.valueType ? value : orAsItIs(column.valueType.fit(String(value)), value);
}

function orAsItIs(fitted: Value | Fault, value: Value): Value {
  return fitted instanceof Fault ? value : fitted;
}

export function toCell({ column }: Binding, stored: Value): Cell {
  return column.valueType.kind === 'binary' && typeof stored === 'string' ? bytesOf(stored) : stored;
}

/** What the input, or else a default, gives a new row's column. A null stands only where the column can hold it. */
export function givenValue(binding: Binding, values: Values): Value | undefined {
  const { field, fallback, column } = binding;
  const sent = field && sentValue(field, values);
  const value = sent === null && column.isNullable ? null : (sent ?? fallback);
  return value === undefined ? value : toStored(binding, value);
}

/** The first GUID that a product is given. It says when the product was imported, at no extra write. */
export function productGuidOf({ product }: Model): Binding | undefined {
  return product.bindings.find(({ make, field }) => make === 'guid' && !field);
}

/** Makes the values that no input gives. */
export class MadeValues {
  #now = Date.now();
  #productGuid: (row: number) => string;
  #otherGuid: (count: number) => string;
  #guidCount = 0;
  /** These are the same for every row. */
  #times = new Map<Binding, Cell | Fault>();

  constructor(
    private readonly manifest: Manifest,
    private readonly productGuid: Binding | undefined,
  ) {
    this.#productGuid = rowguidMaker(manifest);
    this.#otherGuid = rowguidMaker({ ...manifest, uploadId: newUploadId() });
  }

  /** Undefined where the database gives the value. */
  cellFor(binding: Binding, input: Input, ticket: number): Cell | Fault | undefined {
    const { valueType } = binding.column;
    const { position = 1, isFirst = true } = input;
    switch (binding.make) {
      case 'now':
      case 'modified':
      case 'today':
        return this.timeFor(binding);
      case 'guid':
        return binding === this.productGuid ? this.#productGuid(ticket) : this.#otherGuid(++this.#guidCount);
      case 'code':
        return this.#code(ticket, valueType.maxLength);
      case 'position':
        return valueType.kind === 'date'
          ? this.#time(binding, (position - 1) * msPerPosition)
          : valueType.fit(String(position));
      case 'isFirst':
        return valueType.fit(String(Number(isFirst)));
      default:
        return undefined;
    }
  }

  timeFor(binding: Binding): Cell | Fault {
    const { make, column } = binding;
    const time =
      this.#times.get(binding) ??
      (make === 'today'
        ? column.valueType.fit(this.manifest.acceptedAt.slice(0, 10))
        : this.#time(binding, 0));
    this.#times.set(binding, time);
    return time;
  }

  #time({ usesServerClock, column }: Binding, laterMs: number): Cell | Fault {
    return usesServerClock
      ? new ServerTime(laterMs)
      : column.valueType.fit(new Date(this.#now + laterMs).toISOString());
  }

  /** Only a product's ticket is the same at every delivery, and unique in its upload. */
  #code(ticket: number, maxLength: number | undefined): string {
    const isProduct = ticket < firstOtherTicket;
    return generatedCode(
      isProduct ? this.manifest.uploadId : newUploadId(),
      isProduct ? ticket : 0,
      maxLength,
    );
  }
}

import { fitField } from '../../mapping/field.js';
import type { Field } from '../../mapping/field.js';
import { isLookup, tablesFrom } from '../../mapping/model.js';
import { Fault } from '../../values/faults.js';
import type { Reading } from '../reading.js';
import type { Option } from './shop.js';

/** Finds the fields that a variant's options, and its parent's title, fit into. */
export class VariantValues {
  /** The fields that take any text. A value that nobody asked for must not reject its row. */
  #open: Map<string, Field>;
  #fieldsByOption = new Map<string, Field | undefined>();

  constructor(private readonly reading: Reading) {
    const { model, overrides } = reading;
    const closedLookups = tablesFrom(model.product).filter((table) => isLookup(table) && !table.create);
    const taken = [model.product, ...closedLookups].flatMap(({ match }) =>
      match.flatMap(({ fields }) => fields),
    );
    const isOpen = (field: Field): boolean =>
      (field.type.kind === 'text' || field.choices !== undefined) &&
      !taken.includes(field) &&
      !overrides.some((override) => override.field === field.label);
    this.#open = new Map([...model.fields.values()].filter(isOpen).map((field) => [field.label, field]));
  }

  /** Undefined if the field is not ours to fill, and empty if the value does not fit it. */
  fitting(label: string, value: string): string | undefined {
    const field = this.#open.get(label);
    return field && value !== '' ? this.#orNothing(field, value) : undefined;
  }

  /** A column that `map` names is meant to be the number, and is rejected where it does not fit. */
  fittingNumber(value: string): string {
    const { model, overrides } = this.reading;
    const field = model.fields.get('productNumber');
    return field && !overrides.some((override) => override.field === field.label)
      ? this.#orNothing(field, value)
      : value;
  }

  /** By the labels of their fields. */
  ofOptions(options: Option[]): Map<string, string> {
    const values = new Map<string, string>();
    // Of "Frame size" and "Size", the plainer one is the size.
    for (const { name, value } of options.toSorted((a, b) => a.name.length - b.name.length)) {
      const label = this.#fieldFor(name)?.label;
      if (label && !values.has(label)) values.set(label, this.fitting(label, value) ?? '');
    }
    return values;
  }

  #orNothing(field: Field, value: string): string {
    if (!(fitField(field, value) instanceof Fault)) return value;
    this.reading.warn(
      `Values that do not fit ${field.label} were left out of it. The rest of their rows was read.`,
    );
    return '';
  }

  #fieldFor(option: string): Field | undefined {
    if (this.#fieldsByOption.size > 1000) this.#fieldsByOption.clear();
    if (!this.#fieldsByOption.has(option)) this.#fieldsByOption.set(option, this.#findField(option));
    return this.#fieldsByOption.get(option);
  }

  #findField(option: string): Field | undefined {
    const named = (name: string): string => this.reading.headers.recognise(name)?.field ?? '';
    const measure = [option, option.split(/[\s_]/).at(-1) ?? '']
      .map(named)
      .find((label) => label === 'size' || label === 'color');
    if (measure) return this.#open.get(measure);
    // An option "Style" or "Model" is not what the catalog means by the word. One called "Material" is.
    const field = this.#open.get(named(option));
    const isPlainText = field && !field.choices && !field.pattern && !field.isPath;
    return isPlainText && !['name', 'model', 'category', 'subcategory'].includes(field.label)
      ? field
      : undefined;
  }
}

/** Everything that we store or queue carries this number. Any change but a new optional member raises it. */
const format = 1;

export function serialise(value: object, replacer?: (key: string, value: unknown) => unknown): string {
  return JSON.stringify({ format, ...value }, replacer);
}

export function deserialise<Value>(text: string, what: string): Value {
  const { format: found, ...value } = JSON.parse(text) as { format?: unknown };
  if (found === format) return value as Value;
  throw new Error(
    `This ${what} has format ${JSON.stringify(found)}, which this release cannot read. Upgrade the app.`,
  );
}

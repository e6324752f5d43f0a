/** A JSON Schema as a list of alternatives with one type each, so that two spellings of one schema compare equal. */
export function variantsOf(schema, document) {
  const { $ref, anyOf, oneOf, allOf, ...own } = schema;
  const expand = (part) => variantsOf(part, document);
  const factors = [splitByType(own), ...(allOf ?? []).map(expand)];
  if ($ref) factors.push(expand(resolve(schema, document)));
  if (anyOf ?? oneOf) factors.push((anyOf ?? oneOf).flatMap(expand));
  return factors.reduce((all, next) => all.flatMap((one) => next.map((other) => merge(one, other))));
}

export function resolve(node, document) {
  if (!node.$ref) return node;
  const [, ...steps] = node.$ref.split('/');
  return steps.reduce((parent, step) => parent[step], document);
}

function splitByType(schema) {
  const plain = { ...schema };
  if ('const' in schema) plain.enum = [schema.const];
  if (schema.propertyNames?.enum) {
    const members = schema.propertyNames.enum.map((name) => [name, schema.additionalProperties]);
    plain.properties = Object.fromEntries(members);
  }
  return schema.type ? [schema.type].flat().map((type) => ({ ...plain, type })) : [plain];
}

function merge(one, other) {
  return {
    ...one,
    ...other,
    properties: { ...one.properties, ...other.properties },
    required: [...(one.required ?? []), ...(other.required ?? [])],
  };
}

import { resolve } from './schema-variants.js';
import { schemaLosses } from './schema.js';
import { eachMember, losses, without } from './subset.js';

/** What a client that was written against the pinned document would miss in the current one. */
export function apiLosses(pinned, current) {
  const documents = { pinned, current };
  const access = ({ servers, components }) => ({ servers, keys: components.securitySchemes });
  return [
    ...losses(without(['description'], access(pinned)), access(current)),
    ...eachMember(operationsOf(pinned), operationsOf(current), '', (before, now, path) =>
      operationLosses(before, now, path, documents),
    ),
  ];
}

function operationsOf(document) {
  const operations = {};
  for (const [path, { parameters: common = [], ...methods }] of Object.entries(document.paths)) {
    for (const [method, operation] of Object.entries(methods)) {
      const parameters = [...common, ...(operation.parameters ?? [])].map((each) => resolve(each, document));
      operations[`${method} ${path}`] = {
        security: document.security,
        ...operation,
        parameters: Object.fromEntries(parameters.map((each) => [`${each.in} ${each.name}`, each])),
      };
    }
  }
  return operations;
}

function operationLosses(before, now, path, documents) {
  const schemasOf = (isRequest) => (pinned, current, where) =>
    schemaLosses(pinned.schema, current.schema, where, { ...documents, isRequest });

  function bodyLosses(pinned = {}, current = {}, where, isRequest) {
    const types = resolve(pinned, documents.pinned).content;
    return eachMember(types, resolve(current, documents.current).content, where, schemasOf(isRequest));
  }

  const newlyRequired = Object.keys(now.parameters).filter(
    (name) => now.parameters[name].required && !before.parameters[name]?.required,
  );
  if (now.requestBody?.required && !before.requestBody?.required) newlyRequired.push('body');
  if (now.security.length > 0 && before.security.length === 0) newlyRequired.push('key');
  return [
    // Generated clients name their methods after it.
    ...losses(before.operationId, now.operationId, `${path}/operationId`),
    ...newlyRequired.map((name) => `${path}/${name} is newly required`),
    ...eachMember(before.parameters, now.parameters, path, schemasOf(true)),
    ...bodyLosses(before.requestBody, now.requestBody, `${path}/body`, true),
    ...eachMember(before.responses, now.responses, path, (pinned, current, where) =>
      bodyLosses(pinned, current, where, false),
    ),
  ];
}

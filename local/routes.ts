import { Problem } from '../shared/problem.js';
import type { HostedFunction } from './hosted-app.js';

export interface Match {
  target: HostedFunction;
  params: Record<string, string>;
}

/** Knows the two kinds of placeholder that our routes use: `{name}` and a final `{name?}`. */
function toPattern(route: string): RegExp {
  const source = route
    .replaceAll('.', '\\.')
    .replace(/\/\{(\w+)\?\}$/, '(?:/(?<$1>[^/]+))?')
    .replace(/\{(\w+)\}/g, '(?<$1>[^/]+)');
  return new RegExp(`^/api/${source}/?$`, 'i');
}

export function router(functions: HostedFunction[]): (method: string, path: string) => Match {
  const routes = functions.map((target) => ({
    target,
    pattern: toPattern(target.trigger.route ?? target.name),
  }));
  return (method, path) => {
    const fitting = routes.filter(({ pattern }) => pattern.test(path));
    if (fitting.length === 0)
      throw new Problem(404, 'not_found', 'There is no such route. /api/openapi.json lists them.');
    const route = fitting.find(({ target }) => target.trigger.methods?.includes(method));
    if (!route) {
      const methods = fitting.flatMap(({ target }) => target.trigger.methods ?? []);
      throw new Problem(405, 'method_not_allowed', `This route takes ${methods.join(' or ')}.`);
    }
    const groups: Record<string, string | undefined> = route.pattern.exec(path)?.groups ?? {};
    const params = Object.entries(groups).flatMap(([name, value]) =>
      value ? [[name, decode(value)] as const] : [],
    );
    return { target: route.target, params: Object.fromEntries(params) };
  };
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

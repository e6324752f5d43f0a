import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { messageOf, quote } from '../problem.js';
import { mappingFileSchema } from './file-schema.js';
import type { MappingFile } from './file-schema.js';
import { MappingError, didYouMean } from './mapping-error.js';
import type { Path } from './mapping-error.js';

type Issue = z.core.$ZodIssue;

export function readMappingFile(path: string): MappingFile {
  const text = readFileSync(path, 'utf8').replace(/^\ufeff/, '');
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new MappingError([], `${path} is not JSON (${messageOf(error)}).`);
  }
  return parseMapping(json);
}

export function parseMapping(json: unknown): MappingFile {
  const { data, error } = mappingFileSchema.safeParse(json, { reportInput: true });
  if (!error) return data;
  throw explain(error.issues, []);
}

/** A misspelt word also leaves the right one missing, so it is the better thing to report. */
function explain(issues: Issue[], above: Path): MappingError {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = [...above, ...(issue?.path ?? [])];
  if (issue?.code === 'invalid_union') {
    const fitting = issue.errors.find(([first]) => first?.code !== 'invalid_type' || first.path.length > 0);
    if (fitting) return explain(fitting, path);
    const kinds = issue.errors.flatMap(([first]) => (first?.code === 'invalid_type' ? first.expected : []));
    return new MappingError(path, `it must be one of these: ${kinds.join(', ')}.`);
  }
  if (issue?.code === 'unrecognized_keys') {
    const [word = ''] = issue.keys;
    return new MappingError(
      [...path, word],
      `${quote(word)} is no word here.${didYouMean(word, wordsAt(path))}`,
    );
  }
  if (issue?.input === undefined) return new MappingError(path, 'it is missing.');
  if (issue.code !== 'invalid_value') return new MappingError(path, `${issue.message}.`);
  const allowed = issue.values.map(String);
  const hint = typeof issue.input === 'string' ? didYouMean(issue.input, allowed) : '';
  return new MappingError(
    path,
    `it must be ${allowed.join(' or ')}, and is ${JSON.stringify(issue.input)}.${hint}`,
  );
}

export function mappingJsonSchema(): z.core.JSONSchema.BaseSchema {
  return z.toJSONSchema(mappingFileSchema, { target: 'draft-7' });
}

/** The words that the object at a path may have. */
function wordsAt(path: Path): string[] {
  let title = mappingFileSchema.meta()?.title;
  for (let at = 0; at < path.length; at += path[at] === 'lookup' ? 1 : 2)
    title = { columns: 'Column', children: 'Child', lookup: 'Lookup' }[String(path[at])];

  let words: string[] = [];
  z.toJSONSchema(mappingFileSchema, {
    override({ jsonSchema }) {
      if (jsonSchema.title === title && jsonSchema.properties) words = Object.keys(jsonSchema.properties);
    },
  });
  return words;
}

import { toJson } from '../../files/cell-text.js';
import { parseJson } from '../../files/formats/json-parser.js';
import { parseOptions } from '../../files/options.js';
import type { Options } from '../../files/options.js';
import { NumberCell, isRecord } from '../../files/source.js';
import type { Cell, CellRecord } from '../../files/source.js';
import { Problem, quote } from '../../problem.js';
import { correlationIdPattern } from '../stored/manifest.js';

export interface IntakeMessage {
  correlationId?: string;
  options: Options;
  /** The products as JSON text, or the name of a blob in the inbox. */
  content: { products: string } | { file: string };
}

function badMessage(message: string): Problem {
  return new Problem(400, 'bad_message', message);
}

function parseEnvelope(text: string): CellRecord {
  let value: Cell;
  try {
    value = parseJson(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw badMessage(`The message is not JSON (${error.message}). It starts with ${quote(text)}.`);
  }
  if (Array.isArray(value)) return { products: value };
  if (isRecord(value)) return value;
  throw badMessage('The message must be a JSON object with "products" or "file".');
}

export function parseIntakeMessage(text: string): IntakeMessage {
  const { format, correlationId = null, products = null, file = null, ...options } = parseEnvelope(text);
  if (format !== undefined && !(format instanceof NumberCell && format.digits === '1')) {
    throw badMessage(`The message has format ${quote(toJson(format))}, and this release reads format 1.`);
  }
  if (
    correlationId !== null &&
    (typeof correlationId !== 'string' || !correlationIdPattern.test(correlationId))
  ) {
    throw badMessage(
      'correlationId must be text of up to 128 letters, digits and . _ : - that starts with a letter or digit.',
    );
  }
  if ((products === null) === (file === null))
    throw badMessage('The message must have either "products" or "file".');
  if (file !== null && !isInboxName(file))
    throw badMessage('"file" must be the name of a blob in the inbox container.');

  return {
    correlationId: correlationId ?? undefined,
    options: parseOptions(
      Object.fromEntries(Object.entries(options).map(([name, value]) => [name, toOption(name, value)])),
    ),
    content: file === null ? { products: toJson(Array.isArray(products) ? products : [products]) } : { file },
  };
}

/** A name with `..` in it would be resolved as a URL path, and could reach another container. */
function isInboxName(file: Cell): file is string {
  if (typeof file !== 'string' || file.length > 1024 || /[\\\p{Cc}]/u.test(file) || !file.isWellFormed())
    return false;
  return file.split('/').every((segment) => !/^(\.|%2e){0,2}$/i.test(segment));
}

function toOption(name: string, value: Cell): unknown {
  if (value instanceof NumberCell) return value.digits;
  return name === 'map' && typeof value === 'string' ? [value] : (value ?? undefined);
}

/** The sender's ID, even from a message that is broken elsewhere: that is where the sender will look for the reason. */
export function statedCorrelationId(text: string): string | undefined {
  const id = /"correlationId"\s*:\s*"([^"]+)"/.exec(text)?.[1];
  return id !== undefined && correlationIdPattern.test(id) ? id : undefined;
}

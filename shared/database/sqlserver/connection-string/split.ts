/** What stands between two semicolons. Even its name may be a piece of a password, so none of it is ever shown. */
export interface Part {
  /** In lower case. */
  name: string;
  value: string;
  form: 'plain' | 'quoted' | 'braced' | 'badly-quoted' | 'no-value';
}

const namePattern = /^[\s;]*([^=;]*)(=?)\s*/;
const quotedPattern = /^(?:"((?:[^"]|"")*)"|'((?:[^']|'')*)'|\{((?:[^}]|\}\})*)\})\s*(?=;|$)/;
const plainPattern = /^[^;]*/;

/** Splits by ADO.NET's rules, and also takes ODBC's braces where they enclose a whole value. */
export function splitConnectionString(text: string): Part[] {
  const parts: Part[] = [];
  let rest = text;
  while (/[^\s;]/.test(rest)) {
    const [head = '', name = '', equalsSign] = namePattern.exec(rest) ?? [];
    rest = rest.slice(head.length);
    const { length, ...value } = equalsSign ? readValue(rest) : noValue;
    parts.push({ name: name.trim().toLowerCase(), ...value });
    rest = rest.slice(length);
  }
  return parts;
}

type Value = Omit<Part, 'name'> & { length: number };

const noValue: Value = { value: '', form: 'no-value', length: 0 };

function readValue(text: string): Value {
  const [quoted, inDouble, inSingle, inBraces] = quotedPattern.exec(text) ?? [''];
  const { length } = quoted;
  if (inDouble !== undefined) return { value: inDouble.replaceAll('""', '"'), form: 'quoted', length };
  if (inSingle !== undefined) return { value: inSingle.replaceAll("''", "'"), form: 'quoted', length };
  if (inBraces !== undefined) return { value: inBraces.replaceAll('}}', '}'), form: 'braced', length };
  // Nothing tells where such a value ends, so what follows is not taken for keywords.
  if (/^["']/.test(text)) return { value: '', form: 'badly-quoted', length: text.length };
  const [plain] = plainPattern.exec(text) ?? [''];
  return { value: plain.trim(), form: 'plain', length: plain.length };
}

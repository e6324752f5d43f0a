import { TokenParser, TokenType, Tokenizer } from '@streamparser/json';
import { Problem, messageOf } from '../../problem.js';
import { limits, tooLarge } from '../limits.js';
import { NumberCell } from '../source.js';
import type { Cell } from '../source.js';

/** Keeps a number's digits as written: a double cannot hold every price, and `12e3` may be a code. */
class ExactTokenizer extends Tokenizer {
  protected override parseNumber(digits: string): number {
    return new NumberCell(digits) as unknown as number;
  }
}

export interface JsonVisitor {
  /** An object or array begins, with `depth` others around it. */
  open?(depth: number): void;
  /**
   * A value is complete. For an item of an array that lies in no other array, `listPath` has the keys that lead to it.
   * Returning true takes it out of its parent array, so that a long list is never held whole.
   */
  value(value: Cell, depth: number, listPath: string[] | undefined): boolean;
}

/** A JSON parser that takes its text in pieces, keeps numbers exact and bounds what one value may cost. */
export class JsonParser {
  #tokenizer = new ExactTokenizer({ stringBufferSize: 0 });
  #depth = 0;
  #tokens = 0;

  constructor(visitor: JsonVisitor) {
    const parser = new TokenParser({ separator: '' });
    parser.onValue = ({ value, parent, stack }) => {
      const inArray = Array.isArray(parent);
      const path = inArray ? stack.slice(1).map(({ key }) => key) : undefined;
      const listPath = path?.every((key) => typeof key === 'string') ? path : undefined;
      const taken = visitor.value(value as Cell, stack.length, listPath);
      if (taken && inArray) parent.pop();
      if (taken || stack.length === 0) this.#tokens = 0;
    };
    this.#tokenizer.onToken = (token) => {
      if (token.token === TokenType.LEFT_BRACE || token.token === TokenType.LEFT_BRACKET) {
        visitor.open?.(this.#depth++);
      } else if (token.token === TokenType.RIGHT_BRACE || token.token === TokenType.RIGHT_BRACKET) {
        this.#depth--;
      }
      if (this.#depth > limits.jsonDepth)
        throw tooLarge(`JSON may be nested ${limits.jsonDepth} levels deep.`);
      if (++this.#tokens > limits.jsonTokensPerProduct) {
        throw tooLarge('One JSON value is too large for a product. Send an array, or {"products": [...]}.');
      }
      parser.write(token);
    };
  }

  write(text: string): void {
    try {
      this.#tokenizer.write(text);
    } catch (error) {
      if (error instanceof Problem) throw error;
      throw new SyntaxError(messageOf(error).replace(/ (at (chunk )?position|in state) .*/s, ''), {
        cause: error,
      });
    }
  }

  end(): void {
    this.write('\n');
    if (this.#depth > 0) throw new SyntaxError('Unexpected end');
  }
}

/** Parses one small document. Throws a SyntaxError if the text is anything else. */
export function parseJson(text: string): Cell {
  const documents: Cell[] = [];
  const parser = new JsonParser({
    value(value, depth) {
      if (depth === 0) documents.push(value);
      return false;
    },
  });
  parser.write(text);
  parser.end();
  if (documents.length !== 1) throw new SyntaxError('Expected one value');
  return documents[0];
}

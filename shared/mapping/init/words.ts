/** The words of a name in lower case, however it joins them: `unit_price`, `UnitPrice`, `SKUCode`. */
export function wordsOf(name: string): string[] {
  return name
    .replace(/([\p{Ll}\p{N}])(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .filter((word) => word !== '');
}

/** A name as the vocabulary spells it: its words run together, in lower case and without accents. */
export function plain(name: string): string {
  return wordsOf(name)
    .join('')
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC');
}

export function camelCase(words: string[]): string {
  return words
    .map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1)))
    .join('');
}

export function singular(word: string): string {
  if (/(ss|us|is|series)$/.test(word)) return word;
  if (/(ss|x|ch|sh|status)es$/.test(word)) return word.slice(0, -2);
  if (word.endsWith('movies')) return word.slice(0, -1);
  return word.replace(/ies$/, 'y').replace(/s$/, '');
}

export function plural(word: string): string {
  if (/(ss|us|x|ch|sh)$/.test(word)) return `${word}es`;
  if (/[^aeiou]y$/.test(word)) return `${word.slice(0, -1)}ies`;
  return /[a-rt-z]$/.test(word) ? `${word}s` : word;
}

/** A set of words, from a text that separates them by white space. */
export class Terms {
  readonly all: string[];

  constructor(text: string) {
    this.all = text.trim().split(/\s+/).map(plain);
  }

  /** The whole name is one of them. */
  has(name: string): boolean {
    return this.all.includes(plain(name));
  }

  /** A word of the name is one of them, or its plural, or two neighbouring words are. */
  appearIn(name: string): boolean {
    const words = wordsOf(name);
    const pairs = words.slice(1).map((word, index) => `${words[index]}${word}`);
    return [...words, ...pairs].some((word) => this.has(word) || this.has(singular(word)));
  }

  /** Also finds one inside a compound such as `Artikelbild`. Short terms would be found by chance. */
  appearWithin(name: string): boolean {
    const isAtAnEnd = (word: string, term: string): boolean => word.startsWith(term) || word.endsWith(term);
    const long = this.all.filter((term) => term.length >= 5);
    return (
      this.appearIn(name) || wordsOf(name).some((word) => long.some((term) => isAtAnEnd(plain(word), term)))
    );
  }
}

const spellings: Record<string, string> = {
  US$: 'USD',
  $US: 'USD',
  C$: 'CAD',
  CA$: 'CAD',
  $CA: 'CAD',
  A$: 'AUD',
  AU$: 'AUD',
  $AU: 'AUD',
  NZ$: 'NZD',
  HK$: 'HKD',
  R$: 'BRL',
  EURO: 'EUR',
  EUROS: 'EUR',
  DOLLAR: '$',
  DOLLARS: '$',
  FR: 'CHF',
};

/** An ISO code where the spelling tells one, and otherwise the sign or word in capitals. */
export function plainCurrency(written: string): string {
  const upper = written.toUpperCase().replace(/\.$/, '');
  return Object.hasOwn(spellings, upper) ? (spellings[upper] ?? upper) : upper;
}

const signs = new Map<string, string | undefined>();

export function signOf(code: string): string | undefined {
  if (!/^[A-Z]{3}$/.test(code)) return undefined;
  if (!signs.has(code)) {
    const format = new Intl.NumberFormat('en', {
      style: 'currency',
      currency: code,
      currencyDisplay: 'narrowSymbol',
    });
    signs.set(
      code,
      format
        .formatToParts(1)
        .find(({ type }) => type === 'currency')
        ?.value.toUpperCase(),
    );
  }
  return signs.get(code);
}

/** `$` agrees with both USD and CAD, which do not agree with each other. */
export function agree(a: string, b: string): boolean {
  return a === b || signOf(a) === b || signOf(b) === a;
}

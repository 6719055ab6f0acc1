const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
const NOT_COUNTRIES = ['EU', 'EZ', 'QO', 'UN', 'XA', 'XB', 'ZZ'];

/** The ISO code for a code or an English name. Dyson refuses UK, which becomes GB. */
export function countryCode(typed: string): string | undefined {
  const wanted = typed.trim().toUpperCase();
  const names = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
  const code = LETTERS.flatMap((first) => LETTERS.map((second) => first + second)).find((each) => {
    const name = NOT_COUNTRIES.includes(each) ? undefined : names.of(each);
    return name !== undefined && [each, name.toUpperCase()].includes(wanted);
  });
  return code && new Intl.Locale(`und-${code}`).region;
}

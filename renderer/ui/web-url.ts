/** The address in its normal form if it is an absolute http or https URL, which is all that the window opens. */
export function webUrl(address: string | undefined): string | undefined {
  const url = URL.parse(address ?? '');
  return url?.protocol === 'http:' || url?.protocol === 'https:' ? url.href : undefined;
}

/** Messages by the JSON Pointer of their field: `/address/city`, or the empty string for the whole value. */
export type FieldErrors = Record<string, string>;

export function childPointer(parent: string, key: string | number): string {
  return `${parent}/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`;
}

export function pointerKeys(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

export function isWithin(pointer: string, ancestor: string): boolean {
  return pointer === ancestor || pointer.startsWith(`${ancestor}/`);
}

/** A field's own error, or else one inside it that none of the children on show will tell. */
export function errorAt(errors: FieldErrors, pointer: string, shownKeys: readonly string[] = []): string | undefined {
  if (errors[pointer]) return errors[pointer];
  for (const [location, message] of Object.entries(errors)) {
    if (!isWithin(location, pointer)) continue;
    const keys = pointerKeys(location.slice(pointer.length));
    if (!shownKeys.includes(keys[0] ?? '')) return `${keys.join('.')}: ${message}`;
  }
  return undefined;
}

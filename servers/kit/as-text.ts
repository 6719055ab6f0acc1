/** A peer's JSON value where text is expected. `String` will not do: it throws on `{"toString": 1}`. */
export function asText(value: unknown): string {
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

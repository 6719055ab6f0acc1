/** Texts kept in memory for a while. Past `mostLength` characters in all, the oldest go first. */
export class RecentValues {
  readonly #mostLength: number;
  readonly #values = new Map<string, { text: string; timer: NodeJS.Timeout }>();
  #length = 0;

  constructor(mostLength: number) {
    this.#mostLength = mostLength;
  }

  get(key: string): string | undefined {
    return this.#values.get(key)?.text;
  }

  set(key: string, text: string, seconds: number): void {
    this.#delete(key);
    this.deleteWhere(() => this.#length + text.length > this.#mostLength);
    this.#values.set(key, { text, timer: setTimeout(() => this.#delete(key), seconds * 1000).unref() });
    this.#length += text.length;
  }

  deleteWhere(matches: (key: string) => boolean): void {
    for (const key of this.#values.keys()) if (matches(key)) this.#delete(key);
  }

  #delete(key: string): void {
    const value = this.#values.get(key);
    clearTimeout(value?.timer);
    this.#length -= value?.text.length ?? 0;
    this.#values.delete(key);
  }
}

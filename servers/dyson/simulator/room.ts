export interface Air {
  /** µg/m³. */
  fineDust: number;
  /** Dyson's index, 0 to 9. */
  gases: number;
  celsius: number;
  humidity: number;
}

/** An invented room. Pollution seeps in and the fan removes it, far faster than in life so that it shows. */
export class Room {
  #fineDust = 22;
  #gases = 2.4;
  #warmth = 0;
  #updatedAt = Date.now();

  /** Moves on to now, given what the unit has been doing since the last call. Speed 0 is a resting fan. */
  advance(speed: number, heating: boolean): Air {
    const now = Date.now();
    const seconds = Math.max(0, now - this.#updatedAt) / 1000;
    this.#updatedAt = now;
    const wave = (periodSeconds: number): number => Math.sin((now / 1000 / periodSeconds) * 2 * Math.PI);
    const approach = (value: number, goal: number): number => goal + (value - goal) * Math.exp(-seconds / 30);

    this.#fineDust = approach(this.#fineDust, (44 + 5 * wave(170) + 3 * wave(47)) / (1 + 0.12 * speed ** 2));
    this.#gases = approach(this.#gases, (3.6 + 0.5 * wave(230)) / (1 + 0.25 * speed));
    this.#warmth = approach(this.#warmth, heating ? 3 : 0);
    return {
      fineDust: this.#fineDust,
      gases: this.#gases,
      celsius: 21.4 + 0.5 * wave(900) + this.#warmth,
      humidity: 46 + 3 * wave(1300) - 2 * this.#warmth,
    };
  }
}

export interface Air {
  /** µg/m³. */
  fineDust: number;
  /** Dyson's index, 0 to 9. */
  gases: number;
  /** ppm. */
  carbonDioxide: number;
  celsius: number;
  humidity: number;
}

/** What a unit is doing to the room. Speed 0 is a resting fan. */
export interface Work {
  speed: number;
  heatToCelsius?: number;
  humidifyToPercent?: number;
}

export const UNHEATED_CELSIUS = 21.4;
export const DRY_PERCENT = 42;

/** An invented room. Pollution seeps in and the fan removes it, far faster than in life so that it shows. */
export class Room {
  #fineDust = 22;
  #gases = 2.4;
  #celsius = UNHEATED_CELSIUS;
  #humidity = DRY_PERCENT;
  #updatedAt = Date.now();

  /** Moves on to now, given the work since the last call. */
  advance({ speed, heatToCelsius = UNHEATED_CELSIUS, humidifyToPercent = DRY_PERCENT }: Work): Air {
    const now = Date.now();
    const seconds = Math.max(0, now - this.#updatedAt) / 1000;
    this.#updatedAt = now;
    const wave = (periodSeconds: number): number => Math.sin((now / 1000 / periodSeconds) * 2 * Math.PI);
    const approach = (value: number, goal: number): number => goal + (value - goal) * Math.exp(-seconds / 30);

    this.#fineDust = approach(this.#fineDust, (44 + 5 * wave(170) + 3 * wave(47)) / (1 + 0.12 * speed ** 2));
    this.#gases = approach(this.#gases, (3.6 + 0.5 * wave(230)) / (1 + 0.25 * speed));
    this.#celsius = approach(this.#celsius, heatToCelsius);
    this.#humidity = approach(this.#humidity, humidifyToPercent);
    return {
      fineDust: this.#fineDust,
      gases: this.#gases,
      carbonDioxide: 680 + 140 * wave(1700),
      celsius: this.#celsius + 0.5 * wave(900),
      humidity: this.#humidity + 2 * wave(1300),
    };
  }
}

import { type Fields, type Profile, profileFor } from './profiles.ts';
import { type Air, Room } from './room.ts';

const REACTION_MS = 20;
const WARM_UP_MS = 8000;

const ON_OFF = /^(ON|OFF)$/;
const WRITABLE = new Map([
  ['fpwr', ON_OFF],
  ['fmod', /^(OFF|FAN|AUTO)$/],
  ['auto', ON_OFF],
  ['fnsp', /^(000[1-9]|0010|AUTO)$/],
  ['nmod', ON_OFF],
  ['oson', ON_OFF],
  ['rhtm', ON_OFF],
  ['fdir', ON_OFF],
  ['hmod', /^(HEAT|OFF)$/],
]);

/** A simulated purifier's firmware. It shares no code with the driver, so that each checks the other. */
export class Unit {
  state: Fields;
  /** How many of the next STATE-SET messages to lose, as a real unit sometimes does. */
  commandsToLose = 0;
  /** Sensor keys that report this text in place of the room's air, such as a number or FAIL. */
  forcedSensors: Fields = {};
  readonly #profile: Profile;
  readonly #publish: (payload: string) => void;
  readonly #room = new Room();
  #manualSpeed = '0002';
  #wokeAt = 0;
  #reacting = false;

  constructor(productType: string, publish: (payload: string) => void) {
    this.#profile = profileFor(productType);
    this.#publish = publish;
    this.state = this.#profile.initial;
  }

  /** Takes a payload from the command topic. What it does not understand, it ignores without a word. */
  receive(payload: string): void {
    let message: { msg?: unknown; data?: unknown } | null;
    try {
      message = JSON.parse(payload);
    } catch {
      return;
    }
    if (this.#reacting && message?.msg !== 'STATE-SET') {
      // A request waits for the command before it, so its answer does not depend on how busy this computer is.
      setTimeout(() => this.receive(payload), REACTION_MS).unref();
    } else if (message?.msg === 'REQUEST-CURRENT-STATE') {
      this.#say('CURRENT-STATE', { 'mode-reason': 'LAPP', rssi: '-48', 'product-state': this.state });
    } else if (message?.msg === 'REQUEST-PRODUCT-ENVIRONMENT-CURRENT-SENSOR-DATA') {
      this.#say('ENVIRONMENTAL-CURRENT-SENSOR-DATA', {
        data: { ...this.#profile.sensors(this.#air(), this.#phase()), ...this.forcedSensors },
      });
    } else if (message?.msg === 'STATE-SET') {
      this.#command(message.data);
    }
  }

  /** Changes settings as the remote control would. The motor follows in a message of its own. */
  press(wanted: Fields): void {
    this.#air();
    const wasAsleep = this.#phase() === 'asleep';
    const next = { ...this.state, ...wanted };
    if (wanted.fnsp && wanted.fnsp !== 'AUTO') this.#manualSpeed = wanted.fnsp;
    next.fnsp = next.auto === 'ON' || next.fmod === 'AUTO' ? 'AUTO' : this.#manualSpeed;
    this.#become(next);
    if (wasAsleep) this.#wokeAt = Date.now();
    setTimeout(() => this.#become({ ...this.state, ...this.#motion() }), REACTION_MS).unref();
  }

  #command(data: unknown): void {
    if (this.commandsToLose > 0) {
      this.commandsToLose -= 1;
      return;
    }
    // A command that arrives on the heels of another is lost.
    if (this.#reacting) return;
    const valid = Object.entries(data ?? {}).filter(
      ([key, value]) => key in this.state && typeof value === 'string' && WRITABLE.get(key)?.test(value),
    );
    this.#reacting = true;
    setTimeout(() => {
      this.#reacting = false;
      this.press(Object.fromEntries(valid));
    }, REACTION_MS).unref();
  }

  /** Every key is sent as an [old, new] pair, and nothing at all when nothing changed. */
  #become(next: Fields): void {
    const pairs = Object.entries(next).map(([key, value]) => [key, [this.state[key], value]] as const);
    this.state = next;
    if (pairs.every(([, [old, value]]) => old === value)) return;
    this.#say('STATE-CHANGE', { 'mode-reason': 'LAPP', 'product-state': Object.fromEntries(pairs) });
  }

  #motion(): Fields {
    const on = this.#powered();
    return {
      fnst: on ? 'FAN' : 'OFF',
      ...('oscs' in this.state && { oscs: on && this.state.oson === 'ON' ? 'ON' : 'OFF' }),
      ...('hsta' in this.state && { hsta: on && this.state.hmod === 'HEAT' ? 'HEAT' : 'OFF' }),
    };
  }

  #powered(): boolean {
    return (this.#profile.link ? this.state.fmod : this.state.fpwr) !== 'OFF';
  }

  #phase(): 'asleep' | 'warming' | 'ready' {
    if (!this.#powered() && this.state.rhtm === 'OFF') return 'asleep';
    return Date.now() - this.#wokeAt < WARM_UP_MS ? 'warming' : 'ready';
  }

  #air(): Air {
    const speed = this.state.fnsp === 'AUTO' ? 5 : Number(this.state.fnsp);
    return this.#room.advance(this.#powered() ? speed : 0, this.state.hsta === 'HEAT');
  }

  /** Real units stamp whole seconds, so times repeat. */
  #say(msg: string, body: object): void {
    this.#publish(JSON.stringify({ msg, time: `${new Date().toISOString().slice(0, 19)}.000Z`, ...body }));
  }
}

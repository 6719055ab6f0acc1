import { accepted, isPowered, motionOf, workOf } from './firmware.ts';
import { digits, type Fields, type Phase, type Profile, profileFor } from './profiles.ts';
import { Room } from './room.ts';

const REACTION_MS = 20;
const WARM_UP_MS = 8000;
const MINUTE_MS = 60_000;
const LINK_NIGHT_SPEED = '0004';

/** A simulated purifier. It shares no code with the driver, so that each checks the other. */
export class Unit {
  state: Fields;
  /** Sensor keys that report this text in place of the room's air, such as a number or FAIL. */
  forcedSensors: Fields = {};
  /** The codes that are failing. Healthy units report `srnk` too. */
  faults = { errors: [] as string[], warnings: [] as string[] };
  /** How many of the next STATE-SET messages to lose, as a real unit sometimes does. */
  commandsToLose = 0;
  /** Also loses each command whose number is a multiple of this. */
  loseEvery = Number.POSITIVE_INFINITY;
  /** How long a command takes to show. */
  reactionMs = REACTION_MS;
  readonly #profile: Profile;
  readonly #publish: (topic: 'current' | 'faults', payload: string) => void;
  readonly #room = new Room();
  #commandCount = 0;
  #manualSpeed = '0002';
  #nightSpeed: string | undefined;
  #timer: { minutes: number; ticking: NodeJS.Timeout } | undefined;
  #wokeAt = 0;
  #reacting = false;

  constructor(productType: string, publish: (topic: 'current' | 'faults', payload: string) => void) {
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
    if (message?.msg === 'STATE-SET') this.#command(message.data);
    // A request waits for the command before it, so its answer does not depend on how busy this computer is.
    else if (this.#reacting) setTimeout(() => this.receive(payload), REACTION_MS).unref();
    else this.#answer(message?.msg);
  }

  /** Changes settings as the remote control would. The moving parts follow in a message of their own. */
  press({ sltm, ...wanted }: Fields): void {
    this.#room.advance(workOf(this.state));
    const wasAsleep = this.#phase() === 'asleep';
    const next = { ...this.state, ...wanted };
    next.fnsp = this.#speedFor(wanted, next);
    if (!isPowered(next)) this.#setTimer(0);
    else if (sltm) this.#setTimer(Number(sltm) || 0);
    if (!this.#profile.link) next.sltm = this.#minutesLeft();
    else if (!isPowered(next)) next.oson = 'OFF';
    this.#become(next);
    if (wasAsleep) this.#wokeAt = Date.now();
    setTimeout(() => this.#become({ ...this.state, ...motionOf(this.state) }), REACTION_MS).unref();
  }

  #answer(request: unknown): void {
    if (request === 'REQUEST-CURRENT-STATE') {
      this.#say('CURRENT-STATE', { 'mode-reason': 'LAPP', rssi: '-48', 'product-state': this.state });
    } else if (request === 'REQUEST-PRODUCT-ENVIRONMENT-CURRENT-SENSOR-DATA') {
      const sensors = this.#profile.sensors(this.#room.advance(workOf(this.state)), this.#phase());
      const data = { ...sensors, sltm: this.#minutesLeft(), ...this.forcedSensors };
      this.#say('ENVIRONMENTAL-CURRENT-SENSOR-DATA', { data });
    } else if (request === 'REQUEST-CURRENT-FAULTS') {
      const failing = (codes: string[]): Fields => Object.fromEntries(codes.map((code) => [code, 'FAIL']));
      const groups = {
        'product-errors': { amf1: 'OK', sen1: 'OK', ...failing(this.faults.errors) },
        'product-warnings': { fltr: 'OK', ...failing(this.faults.warnings) },
        'module-errors': { lspd: 'OK' },
        'module-warnings': { nwcs: 'OK', srnk: 'FAIL' },
      };
      this.#say('CURRENT-FAULTS', groups, 'faults');
    }
  }

  #command(data: unknown): void {
    this.#commandCount += 1;
    if (this.commandsToLose > 0) {
      this.commandsToLose -= 1;
      return;
    }
    // A command that arrives on the heels of another is lost too.
    if (this.#reacting || this.#commandCount % this.loseEvery === 0) return;
    this.#reacting = true;
    setTimeout(() => {
      this.#reacting = false;
      this.press(accepted(data, this.state));
    }, this.reactionMs).unref();
  }

  /** Night mode pulls a Link unit's speed down, until it ends or another speed is chosen. */
  #speedFor(wanted: Fields, next: Fields): string {
    if (wanted.fnsp && wanted.fnsp !== 'AUTO') [this.#manualSpeed, this.#nightSpeed] = [wanted.fnsp, undefined];
    if (wanted.nmod) {
      const slows = this.#profile.link && wanted.nmod === 'ON' && this.#manualSpeed > LINK_NIGHT_SPEED;
      this.#nightSpeed = slows ? LINK_NIGHT_SPEED : undefined;
    }
    return next.auto === 'ON' || next.fmod === 'AUTO' ? 'AUTO' : (this.#nightSpeed ?? this.#manualSpeed);
  }

  #setTimer(minutes: number): void {
    clearTimeout(this.#timer?.ticking);
    const tick = (): void =>
      this.press(minutes > 1 ? { sltm: digits(minutes - 1) } : { [this.#profile.link ? 'fmod' : 'fpwr']: 'OFF' });
    this.#timer = minutes > 0 ? { minutes, ticking: setTimeout(tick, MINUTE_MS).unref() } : undefined;
  }

  #minutesLeft(): string {
    return this.#timer ? digits(this.#timer.minutes) : 'OFF';
  }

  /** Every key is sent as an [old, new] pair, and nothing at all when nothing changed. */
  #become(next: Fields): void {
    const pairs = Object.entries(next).map(([key, value]) => [key, [this.state[key], value]] as const);
    this.state = next;
    if (pairs.every(([, [old, value]]) => old === value)) return;
    this.#say('STATE-CHANGE', { 'mode-reason': 'LAPP', 'product-state': Object.fromEntries(pairs) });
  }

  #phase(): Phase {
    if (!isPowered(this.state) && this.state.rhtm === 'OFF') return 'asleep';
    return Date.now() - this.#wokeAt < WARM_UP_MS ? 'warming' : 'ready';
  }

  /** Real units stamp whole seconds, so times repeat. */
  #say(msg: string, body: object, topic: 'current' | 'faults' = 'current'): void {
    this.#publish(topic, JSON.stringify({ msg, time: `${new Date().toISOString().slice(0, 19)}.000Z`, ...body }));
  }
}

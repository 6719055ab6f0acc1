import { isIP } from 'node:net';
import type { Proof, Question, Settings } from '../../../servers/kit/device-kind.ts';
import { UserError } from '../../errors.ts';
import type { SecretStore } from '../../secrets/secret-store.ts';
import type { DeviceSettings } from '../../settings/schema.ts';
import { checkSettings, deviceKindOf } from '../../upstream/manifests.ts';
import type { Servers } from '../../upstream/servers.ts';
import {
  allFields,
  checkPreferences,
  splitSimulatorOptions,
  storedSettings,
  within,
  without,
} from '../device-settings.ts';
import type { Devices, Proven, Simulation } from '../devices.ts';
import { alreadyPaired, hasOwnId, isSameDevice } from '../identity.ts';
import type { LiveStates } from '../live-states.ts';
import { checkName, freeName } from '../names.ts';

export interface Attempt {
  kind: string;
  /** What it announced, for a device that gives no id when it is asked. */
  id?: string;
  host: string;
  port?: number;
  /** With its secrets, and any preferences. */
  settings: Settings;
}

export interface Outcome {
  proven: Proven;
  warnings: string[];
  /** Only while it has no answer. */
  question?: Proof['question'];
}

export interface Paired {
  device: DeviceSettings;
  warnings: string[];
}

interface PairerParts {
  devices: Devices;
  secrets: SecretStore;
  servers: Servers;
  liveStates: LiveStates;
}

/** Proves a connection before anything is saved. */
export class Pairer {
  readonly #parts: PairerParts;

  constructor(parts: PairerParts) {
    this.#parts = parts;
  }

  /** All in one step, so a follow-up question must be answered among the settings. */
  async pair(name: string, attempt: Attempt, signal: AbortSignal, simulation?: Simulation): Promise<Paired> {
    const { devices } = this.#parts;
    checkName(devices.all, name);
    const { proven, warnings, question } = await this.prove(attempt, signal);
    if (question && !question.optional) {
      const reason = `The device answered, but is not saved yet. ${inWords(question)}`;
      throw new UserError('NEEDS_ANSWER', reason, `Pair it again with ${flagsFor(question)}.`);
    }
    const left = question
      ? [`${inWords(question)} Answer on its page, or with "patchbay device" and ${flagsFor(question)}.`]
      : [];
    return { device: await devices.add(name, proven, simulation), warnings: [...warnings, ...left] };
  }

  /** Starts a simulator that the hub keeps running, and pairs with it as with a real device. */
  async pairSimulated(
    request: { kind: string; name?: string; settings: Settings },
    signal: AbortSignal,
  ): Promise<Paired> {
    const kind = deviceKindOf(request.kind);
    const { settings, options } = splitSimulatorOptions(kind, request.settings);
    const name = request.name ?? freeName(this.#parts.devices.all, `Simulated ${kind.title}`);
    const simulator = await kind.simulate({ settings, options });
    try {
      const attempt = { ...simulator, kind: kind.kind, settings: { ...settings, ...simulator.settings } };
      return await this.pair(name, attempt, signal, { simulator, options });
    } catch (error) {
      await simulator.stop();
      throw error;
    }
  }

  /** Saves nothing. Pairing a device `again` starts from its stored settings, and must reach that same device. */
  async prove(attempt: Attempt, signal: AbortSignal, again?: DeviceSettings): Promise<Outcome> {
    const { devices, secrets, servers, liveStates } = this.#parts;
    const kind = deviceKindOf(attempt.kind);
    const given = { ...(again && within(allFields(kind), await storedSettings(again, secrets))), ...attempt.settings };
    const settings = within(kind.settings, checkSettings(allFields(kind), given));
    const preferences = checkPreferences(kind, without(kind.settings, given));
    const address = { host: checkHost(attempt.host), port: attempt.port ?? kind.defaultPort };

    // Some devices serve one connection at a time, and would only look busy.
    const isOnline = (device: DeviceSettings): boolean => liveStates.stateOf(device).online;
    const holder = devices.all.find((each) => isSameDevice(each, { ...address, kind: kind.kind, settings }));
    if (holder && holder.id !== again?.id && isOnline(holder)) throw alreadyPaired(holder);
    const inTheWay = again && isOnline(again) ? servers.get(kind.family) : undefined;
    await inTheWay?.stop('is pairing a device again');
    const {
      warnings = [],
      question,
      ...identity
    } = await kind
      .pair({ ...address, settings: { ...settings, ...preferences } }, signal)
      .finally(() => inTheWay?.begin());
    signal.throwIfAborted();

    if (again && hasOwnId(again) && identity.id !== undefined && identity.id !== again.id) {
      throw new UserError(
        'WRONG_DEVICE',
        `That is another device: ${identity.id}, where "${again.name}" is ${again.id}.`,
        'Check the address, or add it as a new device.',
      );
    }
    const proven = {
      ...identity,
      id: identity.id ?? attempt.id,
      ...address,
      kind: kind.kind,
      settings: { ...identity.settings, ...preferences },
    };
    devices.refuseTwin(proven, again);
    const isOpen = question && !question.form.safeParse(within(question.form, proven.settings)).success;
    return { proven, warnings, question: isOpen ? question : undefined };
  }
}

function inWords({ title, description = '' }: Question): string {
  return `${title.replace(/\b$/, '.')} ${description}`.trim();
}

function flagsFor({ form }: Question): string {
  return Object.keys(form.shape)
    .map((key) => `--set ${key}=…`)
    .join(' ');
}

function checkHost(given: string): string {
  const host = given.trim().replace(/^\[(.*)\]$/, '$1');
  if (isIP(host) || /^[\w.-]+$/.test(host)) return host;
  throw new UserError(
    'BAD_ADDRESS',
    `"${given}" is not an address.`,
    'Give an IP address or a host name alone. The port has a field of its own.',
  );
}

import { isIP } from 'node:net';
import { homedir } from 'node:os';
import type { Activity } from '../activity/activity.ts';
import { IDENTITY } from '../identity.ts';
import type { JsonObject } from '../protocol/messages.ts';
import type { SecretStore } from '../secrets/secret-store.ts';
import type { DeviceSettings } from '../settings/schema.ts';
import type { SettingsStore } from '../settings/settings-store.ts';
import { familyOf } from '../upstream/manifests.ts';
import type { Servers } from '../upstream/servers.ts';
import type { LiveStates } from './live-states.ts';

const OUTPUT_LINES = 50;
const CALLS = 20;
// The output can name an address that the device had earlier.
const ANY_ADDRESS =
  /\b\d{1,3}(\.\d{1,3}){3}\b|\[[\da-f]*:[\da-f:]+\]|\b([\da-f]{2}:){5}[\da-f]{2}\b|\b\w+:\/\/[^\s"]+|[\w-]+\.local\b/gi;
/** A longer setting, or one with a dot or a slash, could name a person's computer. */
const SHORT_CODE = /^[\w-]{0,12}$/;

interface DiagnosticsParts {
  settings: SettingsStore;
  secrets: SecretStore;
  servers: Servers;
  liveStates: LiveStates;
  activity: Activity;
}

/** What a bug report needs, without secrets, names, serial numbers, addresses or the arguments of calls. */
export function diagnose(device: DeviceSettings, parts: DiagnosticsParts): JsonObject {
  const { kind, model, host, port, simulated } = device;
  const server = parts.servers.find(familyOf(device) ?? '');
  const calls = server ? parts.activity.log.records({ server: server.id }, CALLS) : [];
  const redact = redactor(parts);
  const settings = [
    ...Object.entries(device.settings).map(([key, value]) => [
      key,
      typeof value === 'string' && !SHORT_CODE.test(value) ? '[redacted]' : redact(value),
    ]),
    ...device.secrets.map((key) => [key, '[secret]']),
  ];
  return {
    version: 1,
    at: new Date().toISOString(),
    patchbay: { version: IDENTITY.version, platform: process.platform, node: process.versions.node },
    device: {
      kind,
      model,
      simulated,
      address: isIP(host) ? `IPv${isIP(host)}` : 'host name',
      port,
      settings: Object.fromEntries(settings),
    },
    state: redact(parts.liveStates.stateOf(device)),
    server: server
      ? {
          state: server.state,
          failure: redact(server.failure?.message ?? null),
          output: redact(server.log.tail(OUTPUT_LINES)),
        }
      : null,
    calls: calls.map(({ at, tool, outcome, durationMs, error }) => ({
      at,
      tool,
      outcome,
      durationMs,
      error: redact(error),
    })),
  };
}

/** One server's output speaks of all its devices, so each is hidden. */
function redactor({ settings, secrets }: DiagnosticsParts): (value: unknown) => unknown {
  const words = settings.current.devices
    .flatMap(({ id, name, host }): [string, string][] => [
      [id, '[id]'],
      [name, '[name]'],
      [host, '[address]'],
    ])
    .sort(([one], [other]) => other.length - one.length);
  const labels = new Map(words);
  const anyWord = new RegExp(
    `(?<![\\p{L}\\d])(?:${words.map(([word]) => RegExp.escape(word)).join('|')})(?![\\p{L}\\d])`,
    'gu',
  );
  const hide = (text: string): string =>
    secrets.mask
      .text(text)
      .replace(ANY_ADDRESS, '[address]')
      .replaceAll(homedir(), '~')
      .replace(anyWord, (word) => labels.get(word) ?? word);
  return (value) => JSON.parse(JSON.stringify(value), (_key, each) => (typeof each === 'string' ? hide(each) : each));
}

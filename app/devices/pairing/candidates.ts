import type { Candidates, DeviceKind } from '../../../servers/kit/device-kind.ts';
import { UserError } from '../../errors.ts';
import type { DeviceSettings } from '../../settings/schema.ts';
import type { FoundDevice } from '../discover.ts';
import { alreadyPaired } from '../identity.ts';
import { connectStage } from './connect.ts';
import { choiceStage, type FlowParts, type Known, type Stage } from './stage.ts';

type Candidate = Candidates['devices'][number];

/** Goes on from the devices that a way gave. Each is matched by its id to one that announces itself. */
export async function pickDevice(
  parts: FlowParts,
  kind: DeviceKind,
  { devices, skipped = [] }: Candidates,
  known: Known,
): Promise<Stage> {
  const { again } = known;
  const pairedAs = ({ id }: Candidate): DeviceSettings | undefined =>
    parts.devices.all.find((device) => device.kind === kind.kind && device.id === id && id !== again?.id);

  const wantedId = again?.id ?? known.id;
  const wanted = devices.filter(({ id }) => wantedId === undefined || id.toLowerCase() === wantedId.toLowerCase());
  const [first] = wanted;
  if (!first) throw nothingToPair(wantedId, { devices, skipped });
  const twin = pairedAs(first);
  if (twin && wanted.every(pairedAs)) throw alreadyPaired(twin);

  // Where discovery cannot run, the address is typed in.
  const isWorthLooking = known.host === undefined || devices.length > 1;
  const found: FoundDevice[] = isWorthLooking ? await parts.discover().catch(() => []) : [];
  const sightingOf = ({ id }: Candidate): FoundDevice | undefined =>
    found.find((each) => each.kind === kind.kind && each.id === id);

  function connect(candidate: Candidate, given: Known, warnings: string[] = []): Stage {
    const { host, port } = given.host === undefined ? (sightingOf(candidate) ?? given) : given;
    const stage = connectStage(parts, kind, { ...candidate, host, port, again }, { more });
    return { ...stage, warnings: [...warnings, ...(stage.warnings ?? [])] };
  }

  function choose(given: Known): Stage {
    const options = devices.map((candidate) => {
      const { id, name, model } = candidate;
      const [twin, host] = [pairedAs(candidate), sightingOf(candidate)?.host];
      const where = twin ? `added as ${twin.name}` : host ? `found at ${host}` : 'not found on this network';
      return {
        value: id,
        title: name ?? model,
        description: `${model} · ${id} · ${where}`,
        disabled: twin !== undefined,
      };
    });
    return choiceStage({ title: 'Choose a device', warnings: skipped, key: 'id', options }, async (id) =>
      connect(devices.find((each) => each.id === id) as Candidate, given),
    );
  }

  /** Saves signing in again for each device. */
  function more(): Stage | undefined {
    return again || devices.every(pairedAs) ? undefined : choose({});
  }

  return wanted.length > 1 ? choose(known) : connect(first, known, wantedId === undefined ? skipped : []);
}

function nothingToPair(wantedId: string | undefined, { devices, skipped = [] }: Candidates): UserError {
  const others = devices.map(({ id }) => id).join(', ');
  const reason = others ? `That gives ${others}, but not ${wantedId}.` : 'That gives no device that can be paired.';
  return new UserError(
    'NO_SUCH_DEVICE',
    [reason, ...skipped].join(' '),
    'Check what you entered, or pair it another way.',
  );
}

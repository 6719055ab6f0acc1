import type { DeviceState } from '../../../servers/kit/device-state.ts';
import type { DeviceSettings } from '../../settings/schema.ts';
import { DEVICE_KINDS, familyOf } from '../../upstream/manifests.ts';
import type { Parts } from '../context.ts';

export interface DeviceView
  extends Pick<
    DeviceSettings,
    'id' | 'kind' | 'name' | 'model' | 'host' | 'port' | 'simulated' | 'simulatedByHub' | 'secrets'
  > {
  /** With the defaults of its preferences. `secrets` names those that are kept apart. */
  settings: DeviceSettings['settings'];
  /** The id of its server. Null for a kind that this version does not know. */
  family: string | null;
  state: DeviceState;
}

export function deviceView(device: DeviceSettings, { liveStates }: Pick<Parts, 'liveStates'>): DeviceView {
  const { id, kind, name, model, host, port, simulated, simulatedByHub, settings, secrets } = device;
  const defaults = DEVICE_KINDS.find((each) => each.kind === kind)?.preferences?.safeParse({}).data;
  return {
    id,
    kind,
    name,
    model,
    host,
    port,
    simulated,
    simulatedByHub,
    settings: { ...defaults, ...settings },
    secrets,
    family: familyOf(device) ?? null,
    state: liveStates.stateOf(device),
  };
}

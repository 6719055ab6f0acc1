import type { DeviceState } from '../../../servers/kit/device-state.ts';
import type { DeviceSettings } from '../../settings/schema.ts';
import { familyOf } from '../../upstream/manifests.ts';
import type { Parts } from '../context.ts';

export interface DeviceView
  extends Pick<DeviceSettings, 'id' | 'kind' | 'name' | 'model' | 'host' | 'port' | 'simulated' | 'settings'> {
  /** The id of its server. Null for a kind that this version does not know. */
  family: string | null;
  state: DeviceState;
}

export function deviceView(device: DeviceSettings, { liveStates }: Pick<Parts, 'liveStates'>): DeviceView {
  const { id, kind, name, model, host, port, simulated, settings } = device;
  return {
    id,
    kind,
    name,
    model,
    host,
    port,
    simulated,
    settings,
    family: familyOf(device) ?? null,
    state: liveStates.stateOf(device),
  };
}

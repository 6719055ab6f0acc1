import { api, type Outputs } from '../../hub/api.ts';
import { useQuery } from '../../hub/use-query.ts';

export type DeviceKind = Outputs['devices']['kinds'][number];

/** Empty until the hub has answered. */
export function useDeviceKinds(): DeviceKind[] {
  return useQuery((signal) => api.devices.kinds.query(undefined, { signal }), []).data ?? [];
}

import { api, type Inputs } from './api.ts';
import { orToast } from './use-action.ts';

/** The new value comes back in the hub's state. */
export function setPreferences(preferences: Inputs['hub']['set']): Promise<void> {
  return orToast(api.hub.set.mutate(preferences));
}

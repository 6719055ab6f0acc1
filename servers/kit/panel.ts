import type { DeviceState } from './device-state.ts';

type Values = Record<string, unknown>;

/** What the window gives to the `Panel` that a family exports from its `ui/panel.tsx`, while the device is online. */
export interface PanelProps<Status = Values> {
  /** The `status` of the device's state resource. */
  status: Status;
  /** True while Patchbay is paused. */
  disabled: boolean;
  /**
   * Calls one of the family's tools for this device, and gives its `structuredContent`.
   * On a failure it gives undefined, and the card says why.
   */
  call(tool: string, args?: Values): Promise<Values | undefined>;
}

/** What the window gives to the optional `Page` of the same file, online or not. Its functions never change. */
export interface PageProps<Status = Values> extends Pick<PanelProps, 'disabled' | 'call'> {
  /** `settings` has the preferences too, with their defaults, and no secret. */
  device: { id: string; kind: string; name: string; simulated: boolean; settings: Values };
  /** Follows the device's state resource. */
  state: DeviceState<Status>;
  /** Like `call`, and also gives the result's images as `data:` URLs. */
  callForImages(tool: string, args?: Values): Promise<{ data: Values; images: string[] } | undefined>;
  /** The parsed JSON of one of the family's resources. It leaves no line in the call log. Undefined on a failure. */
  read(uri: string): Promise<unknown>;
  /** Saves some preferences, where `null` resets one. The family's server restarts. False on a failure. */
  save(preferences: Values): Promise<boolean>;
}

/** What the window gives to the `Panel` that a family exports from its `ui/panel.tsx`, while the device is online. */
export interface PanelProps<Status = Record<string, unknown>> {
  /** The `status` of the device's state resource. */
  status: Status;
  /** True while Patchbay is paused. */
  disabled: boolean;
  /**
   * Calls one of the family's tools for this device, and gives its `structuredContent`.
   * On a failure it gives undefined, and the card says why.
   */
  call(tool: string, args?: Record<string, unknown>): Promise<Record<string, unknown> | undefined>;
}

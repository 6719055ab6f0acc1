import { create } from 'zustand';
import type { DeviceView } from '../../../app/api/views/device-view.ts';
import type { FoundDevice } from '../../../app/devices/discover.ts';

type DeviceDialog =
  { type: 'find' } | { type: 'pair'; found?: FoundDevice } | { type: 'rename' | 'remove'; device: DeviceView };

/** The frame shows the dialog, so that any screen and the palette can open it. */
export const useDeviceDialog = create<{ dialog?: DeviceDialog }>(() => ({}));

export function openDeviceDialog(dialog: DeviceDialog): void {
  useDeviceDialog.setState({ dialog });
}

/** A slow change may end after its dialog has gone, and must not close the next one. */
export function closeDeviceDialog(dialog: DeviceDialog): void {
  if (useDeviceDialog.getState().dialog === dialog) useDeviceDialog.setState({ dialog: undefined });
}

import { create } from 'zustand';
import type { DeviceView } from '../../../app/api/views/device-view.ts';
import type { FoundDevice } from '../../../app/devices/discover.ts';

/** What is known as a pairing begins. With `device`, a paired device gets another address or credential. */
export interface PairRequest {
  found?: FoundDevice;
  device?: string;
  way?: 'manual';
}

type DeviceDialog =
  { type: 'find' } | ({ type: 'pair' } & PairRequest) | { type: 'rename' | 'remove'; device: DeviceView };

/** The frame shows the dialog, so that any screen and the palette can open it. */
export const useDeviceDialog = create<{ dialog?: DeviceDialog }>(() => ({}));

export function openDeviceDialog(dialog: DeviceDialog): void {
  useDeviceDialog.setState({ dialog });
}

/** A slow change may end after its dialog has gone, and must not close the next one. */
export function closeDeviceDialog(dialog: DeviceDialog): void {
  if (useDeviceDialog.getState().dialog === dialog) useDeviceDialog.setState({ dialog: undefined });
}

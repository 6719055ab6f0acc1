import { create } from 'zustand';
import type { ServerView } from '../../../app/api/views/server-view.ts';

type ServerDialog = { type: 'add' } | { type: 'edit' | 'duplicate' | 'sign-in' | 'remove'; server: ServerView };

/** The frame shows the dialog, so that any screen and the palette can open it. */
export const useServerDialog = create<{ dialog?: ServerDialog }>(() => ({}));

export function openServerDialog(dialog: ServerDialog): void {
  useServerDialog.setState({ dialog });
}

/** A slow change may end after its dialog has gone, and must not close the next one. */
export function closeServerDialog(dialog: ServerDialog): void {
  if (useServerDialog.getState().dialog === dialog) useServerDialog.setState({ dialog: undefined });
}

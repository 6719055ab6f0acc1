import { create } from 'zustand';

/** The frame shows the dialog, so that any screen and the palette can open it. */
export const useImportDialog = create<{ isOpen: boolean }>(() => ({ isOpen: false }));

export function openImportDialog(): void {
  useImportDialog.setState({ isOpen: true });
}

export function closeImportDialog(): void {
  useImportDialog.setState({ isOpen: false });
}

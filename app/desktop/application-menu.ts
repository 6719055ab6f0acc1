import type { ContextMenuParams, MenuItemConstructorOptions } from 'electron';

/** On macOS, copy and paste work only through an Edit menu. Elsewhere the bar is hidden and supplies shortcuts. */
export function applicationMenu(platform: NodeJS.Platform): MenuItemConstructorOptions[] {
  const view: MenuItemConstructorOptions = {
    label: 'View',
    submenu: [
      { role: 'reload' },
      { role: 'resetZoom' },
      { role: 'zoomIn' },
      { role: 'zoomOut' },
      { role: 'togglefullscreen' },
    ],
  };
  if (platform === 'darwin')
    return [{ role: 'appMenu' }, { role: 'fileMenu' }, { role: 'editMenu' }, view, { role: 'windowMenu' }];
  return [{ label: 'File', submenu: [{ role: 'close' }, { role: 'quit' }] }, view];
}

/** What a right click offers. Electron has no such menu of its own, and people paste credentials with it. */
export function editMenu({ isEditable, selectionText }: ContextMenuParams): MenuItemConstructorOptions[] {
  if (isEditable) return [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }];
  return selectionText ? [{ role: 'copy' }] : [];
}

import { FileDown, KeyRound, Network, Pencil, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DeviceView } from '../../../app/api/views/device-view.ts';
import { api } from '../../hub/api.ts';
import { orToast } from '../../hub/use-action.ts';
import { Menu, MenuItem, MenuSeparator } from '../../ui/menu.tsx';
import { saveFile } from '../../ui/save-file.ts';
import { openDeviceDialog } from './store.ts';

export function DeviceMenu({ device }: { device: DeviceView }): ReactNode {
  const { name, kind, simulatedByHub } = device;

  async function saveDiagnostics(): Promise<void> {
    const report = await api.devices.diagnostics.query({ device: name });
    saveFile(`patchbay-${kind}-diagnostics.json`, JSON.stringify(report, null, 2));
  }

  return (
    <Menu label={`More for ${name}`}>
      <MenuItem icon={Pencil} onSelect={() => openDeviceDialog({ type: 'rename', device })}>
        Rename
      </MenuItem>
      {!simulatedByHub && (
        <>
          <MenuItem icon={Network} onSelect={() => openDeviceDialog({ type: 'pair', device: name, way: 'manual' })}>
            Change address
          </MenuItem>
          <MenuItem icon={KeyRound} onSelect={() => openDeviceDialog({ type: 'pair', device: name })}>
            Re-pair
          </MenuItem>
        </>
      )}
      <MenuItem icon={FileDown} onSelect={() => orToast(saveDiagnostics())}>
        Save diagnostics
      </MenuItem>
      <MenuSeparator />
      <MenuItem danger icon={Trash2} onSelect={() => openDeviceDialog({ type: 'remove', device })}>
        Remove
      </MenuItem>
    </Menu>
  );
}

import { ChevronDown, Cloud, Laptop, Plug, Server, SlidersHorizontal } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ProviderView } from '../../../../app/assistant/providers/providers.ts';
import type { Setup, SetupChange } from '../../../../app/assistant/setup.ts';
import type { Offerings } from '../../../../app/assistant/toolbox.ts';
import { orToast } from '../../../hub/use-action.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { formatCount } from '../../../ui/format.ts';
import { Menu, MenuItem, MenuSeparator } from '../../../ui/menu.tsx';
import { ServersDialog } from './servers-dialog.tsx';
import { SetupDialog } from './setup-dialog.tsx';

interface SetupControlsProps {
  setup: Setup;
  /** The setup is the one that new conversations start from. */
  isDefault: boolean;
  providers: ProviderView[];
  servers: Offerings['servers'];
  onChange(change: SetupChange): Promise<unknown>;
  onProviders(): void;
}

export function SetupControls({ providers, servers, onProviders, ...shared }: SetupControlsProps): ReactNode {
  const { setup, onChange } = shared;
  const [dialog, setDialog] = useState<'servers' | 'setup'>();
  const close = (): void => setDialog(undefined);
  const provider = providers.find(({ name }) => name === setup.provider);
  const model = provider && (setup.model ?? provider.model);
  const seen = servers.filter(({ id }) => setup.servers?.includes(id)).length;

  const modelButton = (
    <Button variant="ghost" size="sm" icon={provider?.isRemote ? Cloud : Laptop} className="min-w-0 shrink px-2">
      <span className="sr-only">Model:</span>
      <span className="truncate">{model ?? 'Choose a model'}</span>
      <ChevronDown className="-mr-0.5" />
    </Button>
  );
  return (
    <>
      <Menu align="start" trigger={modelButton}>
        {providers.map(({ name, model: usual, isRemote }) => (
          <MenuItem
            key={name}
            icon={isRemote ? Cloud : Laptop}
            onSelect={() => orToast(onChange({ provider: name, model: null }).then(() => usual ?? setDialog('setup')))}
          >
            {usual ? `${usual} at ${name}` : `${name}…`}
          </MenuItem>
        ))}
        {providers.length > 0 && <MenuSeparator />}
        <MenuItem icon={SlidersHorizontal} onSelect={() => setDialog('setup')}>
          Another model…
        </MenuItem>
        <MenuItem icon={Plug} onSelect={onProviders}>
          Providers…
        </MenuItem>
      </Menu>
      <Button variant="ghost" size="sm" icon={Server} className="px-2" onClick={() => setDialog('servers')}>
        {setup.servers ? formatCount(seen, 'server') : 'All servers'}
      </Button>
      <IconButton size="sm" icon={SlidersHorizontal} label="Model settings" onClick={() => setDialog('setup')} />
      {dialog === 'servers' && <ServersDialog {...shared} servers={servers} onClose={close} />}
      {dialog === 'setup' && <SetupDialog {...shared} providers={providers} onClose={close} />}
    </>
  );
}

import { Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button, IconButton } from '../../../renderer/ui/button.tsx';
import { Card } from '../../../renderer/ui/card.tsx';
import { ConfirmDialog } from '../../../renderer/ui/confirm-dialog.tsx';
import { Input } from '../../../renderer/ui/input.tsx';
import { Notice } from '../../../renderer/ui/notice.tsx';
import { Section } from '../../../renderer/ui/section.tsx';
import type { PageProps } from '../../kit/panel.ts';
import type { PanelStatus } from '../device-state.ts';
import { PRESETS_URI } from '../resource-names.ts';
import type { Preset } from '../stored/presets.ts';
import { useResource } from './use-resource.ts';
import { useSend } from './use-send.ts';

export function PresetsSection({ state, disabled, call, read }: PageProps<PanelStatus>): ReactNode {
  const [{ presets } = { presets: [] }, refresh] = useResource<{ presets: Preset[] }>(read, PRESETS_URI);
  const { send, isWaiting, note } = useSend(call);
  const [name, setName] = useState('');
  const [doomed, setDoomed] = useState<string>();
  const isTaken = presets.some((preset) => preset.name.toLowerCase() === name.trim().toLowerCase());

  async function save(): Promise<void> {
    if (await send('save', 'save_preset', { name })) setName('');
    refresh();
  }

  return (
    <Section title="Presets" description="All your purifiers share them. None starts the heater.">
      <Card className="divide-y p-0">
        {presets.map((preset) => (
          <fieldset
            key={preset.name}
            aria-label={preset.name}
            disabled={disabled}
            className="flex min-w-0 items-center gap-2 px-4 py-2.5"
          >
            <p className="wrap-anywhere min-w-0 flex-1">
              <span className="mr-3 font-medium">{preset.name}</span>
              <span className="text-muted">{describe(preset)}</span>
            </p>
            <Button
              size="sm"
              disabled={!state.online}
              pending={isWaiting(`apply ${preset.name}`)}
              onClick={() => send(`apply ${preset.name}`, 'apply_preset', { name: preset.name })}
            >
              Apply
            </Button>
            <IconButton
              size="sm"
              icon={Trash2}
              label={`Delete ${preset.name}`}
              onClick={() => setDoomed(preset.name)}
            />
          </fieldset>
        ))}
        <form
          className="flex gap-2 px-4 py-3"
          onSubmit={(event) => {
            event.preventDefault();
            void save();
          }}
        >
          <Input
            aria-label="Name of a new preset"
            placeholder="Name, such as Sleep"
            maxLength={60}
            value={name}
            onChange={(event) => setName(event.target.value)}
            className="max-w-64"
          />
          <Button type="submit" disabled={disabled || !state.online || !name.trim()} pending={isWaiting('save')}>
            {isTaken ? 'Replace with current settings' : 'Save current settings'}
          </Button>
        </form>
      </Card>
      {note && <Notice>{note}</Notice>}
      <ConfirmDialog
        danger
        open={doomed !== undefined}
        title={`Delete ${doomed}?`}
        description="Schedules and triggers that apply this preset will fail."
        confirmLabel="Delete"
        onConfirm={() => send('delete', 'delete_preset', { name: doomed }).then(refresh)}
        onClose={() => setDoomed(undefined)}
      />
    </Section>
  );
}

function describe({ power, speed, auto, nightMode, oscillation }: Preset): string {
  const switches = Object.entries({ power, auto, 'night mode': nightMode, oscillation });
  const words = switches.map(([setting, on]) => on !== undefined && `${setting} ${on ? 'on' : 'off'}`);
  return words
    .toSpliced(1, 0, speed !== undefined && `speed ${speed}`)
    .filter(Boolean)
    .join(', ');
}

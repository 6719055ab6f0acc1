import { type ReactNode, useEffect, useRef, useState } from 'react';
import { toast } from 'sonner';
import type { FoundDevice } from '../../../app/devices/discover.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { Fold } from '../../ui/fold.tsx';
import { Input } from '../../ui/input.tsx';
import { asObject } from '../../ui/json.ts';
import { initialValue } from '../../ui/schema-form/initial-value.ts';
import { validate } from '../../ui/schema-form/validate.ts';
import { Select } from '../../ui/select.tsx';
import { showFirstError } from '../../ui/show-first-error.ts';
import { addressOf } from './address.ts';
import { type DeviceKind, useDeviceKinds } from './kinds.ts';
import { SomeSettings } from './some-settings.tsx';

interface PairDialogProps {
  /** What discovery learned. Without it, everything is typed. */
  found?: FoundDevice;
  onClose(): void;
}

export function PairDialog(props: PairDialogProps): ReactNode {
  const kinds = useDeviceKinds();
  const first = kinds.find(({ kind }) => kind === props.found?.kind) ?? kinds[0];
  return first && <Wizard {...props} kinds={kinds} first={first} />;
}

function Wizard({
  found,
  onClose,
  kinds,
  first,
}: PairDialogProps & { kinds: DeviceKind[]; first: DeviceKind }): ReactNode {
  const [kind, setKind] = useState(first);
  const [name, setName] = useState('');
  const [host, setHost] = useState(found?.host ?? '');
  const [port, setPort] = useState(found ? String(found.port) : '');
  const [settings, setSettings] = useState(() => ({ ...blankSettings(first), ...found?.settings }));
  const [isChecked, setChecked] = useState(false);

  // Closing the dialog calls the test off, so that nothing is saved behind the person's back.
  const attempt = useRef<AbortController>(undefined);
  useEffect(() => () => attempt.current?.abort(), []);

  const typed = Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== ''));
  const errors = {
    name: name.trim() ? undefined : 'Required.',
    host: host.trim() ? undefined : 'Required.',
    port: !port.trim() || isPort(Number(port)) ? undefined : '1 to 65535.',
  };
  const settingErrors = validate(kind.settings, typed);
  const shown = isChecked ? errors : undefined;

  const pair = useAction(async () => {
    setChecked(true);
    if (Object.values({ ...errors, ...settingErrors }).some(Boolean)) return showFirstError();
    attempt.current = new AbortController();
    const input = { kind: kind.kind, name, host, port: Number(port) || undefined, settings: typed };
    const device = await api.devices.pair.mutate(input, { signal: attempt.current.signal });
    toast.success(`Added ${device.name}`, { description: 'Your clients can use it now.' });
    onClose();
  });

  function chooseKind(chosen: string): void {
    const next = kinds.find((each) => each.kind === chosen) ?? first;
    setKind(next);
    setSettings(blankSettings(next));
  }

  const address = (
    <div className="grid grid-cols-[1fr_7rem] items-start gap-3">
      <Field label="Address" error={shown?.host}>
        <Input placeholder="IP address or host name" value={host} onChange={({ target }) => setHost(target.value)} />
      </Field>
      <Field label="Port" error={shown?.port}>
        <Input
          inputMode="numeric"
          placeholder={String(kind.defaultPort)}
          value={port}
          onChange={({ target }) => setPort(target.value)}
        />
      </Field>
    </div>
  );
  // What the device announced is folded away, which leaves only what the person has to look up.
  const { asked = [], announced = [] } = Object.groupBy(Object.keys(asObject(kind.settings.properties)), (key) =>
    found && key in found.settings ? 'announced' : 'asked',
  );
  const form = (keys: string[]): ReactNode => (
    <SomeSettings
      key={kind.kind}
      schema={kind.settings}
      keys={keys}
      value={settings}
      onChange={setSettings}
      errors={isChecked ? settingErrors : {}}
    />
  );

  return (
    <Dialog
      title={`Add ${found?.model ?? (kinds.length > 1 ? 'a device' : `a ${kind.title}`)}`}
      description="Patchbay tests the connection first. If that fails, nothing is saved."
      onClose={onClose}
      onSubmit={pair.run}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" pending={pair.pending}>
            {pair.pending ? 'Testing' : 'Test and add'}
          </Button>
        </>
      }
    >
      {!found && kinds.length > 1 && (
        <Field label="Kind">
          <Select
            value={kind.kind}
            onChange={chooseKind}
            options={kinds.map((each) => ({ value: each.kind, label: each.title }))}
          />
        </Field>
      )}
      <Field label="Name" help="What you will call it when you talk to a client." error={shown?.name}>
        <Input placeholder="Bedroom" maxLength={100} value={name} onChange={({ target }) => setName(target.value)} />
      </Field>
      {!found && address}
      {asked.length > 0 && form(asked)}
      {found && (
        <Fold label={`Found at ${addressOf(found)}`}>
          {address}
          {announced.length > 0 && form(announced)}
        </Fold>
      )}
      <ProblemNotice problem={pair.problem} />
    </Dialog>
  );
}

function isPort(port: number): boolean {
  return Number.isInteger(port) && port >= 1 && port <= 65_535;
}

function blankSettings({ settings }: DeviceKind): Record<string, unknown> {
  return asObject(initialValue(settings));
}

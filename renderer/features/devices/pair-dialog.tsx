import { type ReactNode, useEffect, useRef, useState } from 'react';
import { toast } from 'sonner';
import type { FoundDevice } from '../../../app/devices/discover.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { Input } from '../../ui/input.tsx';
import { asObject } from '../../ui/json.ts';
import { initialValue } from '../../ui/schema-form/initial-value.ts';
import { SchemaForm } from '../../ui/schema-form/schema-form.tsx';
import { validate } from '../../ui/schema-form/validate.ts';
import { Select } from '../../ui/select.tsx';
import { showFirstError } from '../../ui/show-first-error.ts';
import { type DeviceKind, useDeviceKinds } from './kinds.ts';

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
  const [settings, setSettings] = useState<unknown>(() => ({ ...blankSettings(first), ...found?.settings }));
  const [isChecked, setChecked] = useState(false);

  // Closing the dialog calls the test off, so that nothing is saved behind the person's back.
  const attempt = useRef<AbortController>(undefined);
  useEffect(() => () => attempt.current?.abort(), []);

  const typed = Object.fromEntries(Object.entries(asObject(settings)).filter(([, value]) => value !== ''));
  const errors = {
    name: name.trim() ? undefined : 'Required.',
    host: host.trim() ? undefined : 'Required.',
    port:
      /^\s*\d*\s*$/.test(port) && Number(port.trim() || 1) >= 1 && Number(port) <= 65_535 ? undefined : '1 to 65535.',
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
      <SchemaForm
        key={kind.kind}
        schema={kind.settings}
        value={settings}
        onChange={setSettings}
        errors={isChecked ? settingErrors : undefined}
      />
      <ProblemNotice problem={pair.problem} />
    </Dialog>
  );
}

function blankSettings({ settings }: DeviceKind): Record<string, unknown> {
  return asObject(initialValue(settings));
}

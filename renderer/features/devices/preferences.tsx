import { type ReactNode, useState } from 'react';
import { toast } from 'sonner';
import type { DeviceView } from '../../../app/api/views/device-view.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { Button } from '../../ui/button.tsx';
import { Card } from '../../ui/card.tsx';
import { asObject, asString } from '../../ui/json.ts';
import { SomeSettings } from '../../ui/schema-form/some-settings.tsx';
import { validate } from '../../ui/schema-form/validate.ts';
import { Section } from '../../ui/section.tsx';
import { showFirstError } from '../../ui/show-first-error.ts';

type Values = Record<string, unknown>;

/** The settings that only the person can change. Only what they edit is sent, and an emptied field is reset. */
export function Preferences({ device, schema }: { device: DeviceView; schema: Values }): ReactNode {
  const fields = asObject(schema.properties);
  const keys = Object.keys(fields).filter((key) => !asObject(fields[key]).hidden);
  const [edits, setEdits] = useState<Values>({});
  const [round, setRound] = useState(0);
  const [isChecked, setChecked] = useState(false);
  const merged = { ...device.settings, ...edits };
  const value = Object.fromEntries(keys.filter((key) => merged[key] != null).map((key) => [key, merged[key]]));
  const errors = validate(schema, value);

  function edit(next: Values): void {
    const changed = keys.filter((key) => JSON.stringify(next[key]) !== JSON.stringify(device.settings[key]));
    setEdits(Object.fromEntries(changed.map((key) => [key, next[key] ?? null])));
  }

  function startAfresh(): void {
    setEdits({});
    setChecked(false);
    setRound(round + 1);
  }

  const save = useAction(async (preferences: Values) => {
    await api.devices.configure.mutate({ device: device.name, preferences });
    startAfresh();
    toast.success(`Saved the settings of ${device.name}`);
  });

  if (keys.length === 0) return null;
  const isEdited = Object.keys(edits).length > 0;
  return (
    <Section
      title="Settings"
      description="Only you can change these. Saving reconnects the device, and ends what it is doing."
    >
      <Card>
        <form
          noValidate
          className="flex max-w-xl flex-col gap-4"
          onSubmit={(event) => {
            event.preventDefault();
            setChecked(true);
            if (Object.keys(errors).length > 0) showFirstError();
            else void save.run(edits);
          }}
        >
          <SomeSettings
            key={round}
            schema={schema}
            keys={keys}
            value={value}
            onChange={edit}
            errors={isChecked ? errors : {}}
          />
          {keys
            .filter((key) => device.secrets.includes(key))
            .map((key) => (
              <p key={key} className="flex items-center gap-3 text-muted">
                {asString(asObject(fields[key]).title) ?? key} is stored as a secret, and not shown.
                <Button size="sm" disabled={isEdited} onClick={() => save.run({ [key]: null })}>
                  Delete it
                </Button>
              </p>
            ))}
          <ProblemNotice problem={save.problem} />
          <div className="flex gap-2">
            <Button type="submit" variant="primary" disabled={!isEdited} pending={save.pending}>
              Save
            </Button>
            {isEdited && <Button onClick={startAfresh}>Discard</Button>}
          </div>
        </form>
      </Card>
    </Section>
  );
}

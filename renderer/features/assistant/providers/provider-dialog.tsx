import { type ReactNode, useState } from 'react';
import type { Kind } from '../../../../app/assistant/providers/kinds.ts';
import type { ProviderView } from '../../../../app/assistant/providers/providers.ts';
import { api } from '../../../hub/api.ts';
import { ProblemNotice } from '../../../hub/problem-notice.tsx';
import { useHub } from '../../../hub/store.ts';
import { useAction } from '../../../hub/use-action.ts';
import { useQuery } from '../../../hub/use-query.ts';
import { Button } from '../../../ui/button.tsx';
import { Checkbox } from '../../../ui/checkbox.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import { Field } from '../../../ui/field.tsx';
import { Input } from '../../../ui/input.tsx';
import { Notice } from '../../../ui/notice.tsx';
import { Select } from '../../../ui/select.tsx';
import { ModelField } from './model-field.tsx';

/** Adds a provider, or edits the one that is given. A saved key never comes back to the page. */
export function ProviderDialog({ saved, onClose }: { saved?: ProviderView; onClose(): void }): ReactNode {
  const { data: kinds = [] } = useQuery((signal) => api.providers.kinds.query(undefined, { signal }), []);
  const usesFile = useHub(({ secrets }) => secrets.location === 'file');
  const [kind, setKind] = useState<Kind>(saved?.kind ?? 'openai');
  const [typedName, setName] = useState(saved?.name ?? '');
  const [url, setUrl] = useState(saved?.url ?? '');
  const [typedKey, setKey] = useState('');
  const [model, setModel] = useState(saved?.model ?? '');
  const [keepKey, setKeepKey] = useState(false);
  const about = kinds.find((each) => each.kind === kind);
  const told = useQuery((signal) => api.providers.disclosure.query({ kind, url }, { signal }), [kind, url]);

  const name = typedName.trim() || kind;
  const typed = typedKey.trim() || undefined;
  const isMoved = saved?.hasKey === true && url !== saved.url && !typed;
  const key = isMoved && !keepKey ? null : typed;
  const fields = { name, url, key, model: model.trim() || null };
  const save = useAction(async () => {
    await (saved ? api.providers.edit.mutate({ ...fields, keepKey }) : api.providers.add.mutate({ ...fields, kind }));
    onClose();
  });
  const listModels = (): Promise<string[]> =>
    saved?.url === url && !typed
      ? api.providers.models.query({ name })
      : api.providers.tryOut.mutate({ name, kind, url, key });

  const lacksKey = about?.needsKey && (key === null || !(typed || saved?.hasKey));
  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button type="submit" variant="primary" pending={save.pending} disabled={lacksKey}>
        {saved ? 'Save' : 'Add'}
      </Button>
    </>
  );
  return (
    <Dialog
      title={saved ? `Edit ${saved.name}` : 'Add a provider'}
      footer={footer}
      onSubmit={save.run}
      onClose={onClose}
    >
      {!saved && (
        <div className="grid grid-cols-2 gap-3">
          <Field label="Kind">
            <Select
              value={kind}
              options={kinds.map((each) => ({ value: each.kind, label: each.label }))}
              onChange={setKind}
            />
          </Field>
          <Field label="Name">
            <Input value={typedName} placeholder={kind} onChange={(event) => setName(event.target.value)} />
          </Field>
        </div>
      )}
      <Field label="Base URL">
        <Input
          mono
          value={url}
          placeholder={about?.url ?? 'http://127.0.0.1:1234/v1'}
          onChange={(event) => {
            setUrl(event.target.value);
            setKeepKey(false);
          }}
        />
      </Field>
      <Field
        label="API key"
        hint={!about?.needsKey && 'optional'}
        help={`It is kept ${usesFile ? 'in a file that only you can read' : 'with your other secrets'}, and goes to this address only.`}
      >
        <Input
          mono
          type="password"
          value={typedKey}
          placeholder={saved?.hasKey && key !== null ? 'Saved' : undefined}
          onChange={(event) => setKey(event.target.value)}
        />
      </Field>
      {isMoved && (
        <Checkbox checked={keepKey} onChange={setKeepKey}>
          Send the saved key to the new address. Otherwise it is deleted.
        </Checkbox>
      )}
      <ModelField key={`${kind} ${url}`} value={model} onChange={setModel} list={listModels} />
      {told.data && !told.problem && <Notice>{told.data}</Notice>}
      <ProblemNotice problem={save.problem} />
    </Dialog>
  );
}

import { type ReactNode, useState } from 'react';
import type { ImportedServer } from '../../../app/clients/import/import-view.ts';
import type { ImportRequest, ImportResult } from '../../../app/clients/import/importer.ts';
import type { ImportSource } from '../../../app/clients/import/sources.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useAction } from '../../hub/use-action.ts';
import { useHubEffect } from '../../hub/use-query.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { StatusDot } from '../../ui/status-dot.tsx';
import { RightsWarning } from '../servers/what-runs.tsx';
import { ByFile } from './by-file.tsx';
import { FoundServer, isFresh } from './found-server.tsx';
import { Messages } from './messages.tsx';
import { SourcePicker } from './source-picker.tsx';

export interface Imported {
  request: ImportRequest;
  result: ImportResult;
}

/** What the person has changed, by the id of a server. Entries that are merged share it. */
interface Choices {
  leftOut: string[];
  values: Record<string, Record<string, string>>;
}

const UNCHANGED: Choices = { leftOut: [], values: {} };

/** The last look at what was found, before anything is saved or started. */
export function ChooseStep({ onImported, onClose }: { onImported(done: Imported): void; onClose(): void }): ReactNode {
  const [source, setSource] = useState<ImportSource | undefined>({});
  const [preview, setPreview] = useState<{ source: ImportSource; plan: ImportResult }>();
  const [{ leftOut, values }, setChoices] = useState(UNCHANGED);
  const [reads, setReads] = useState(0);
  const problem = useHubEffect(
    async (signal) => {
      if (source) setPreview({ source, plan: await api.imports.preview.query(source, { signal }) });
    },
    [reads],
  );
  const plan = preview && preview.source === source ? preview.plan : undefined;
  const valuesOf = (id: string): Record<string, string> => (Object.hasOwn(values, id) && values[id]) || {};
  const chosen = plan?.servers.filter(({ id }) => !leftOut.includes(id)) ?? [];
  const fresh = chosen.filter(isFresh);
  const completed = chosen.filter(({ action, id }) => action === 'keep' && Object.values(valuesOf(id)).some(Boolean));
  const total = new Set([...fresh, ...completed].map(({ id }) => id)).size;

  const run = useAction(async () => {
    const request = {
      ...source,
      keys: chosen.map(({ key }) => key),
      values: Object.fromEntries(chosen.map(({ key, id }) => [key, valuesOf(id)])),
    };
    const result = await api.imports.run.mutate(request);
    onImported({
      request,
      result: { ...result, problems: result.problems.filter((each) => !plan?.problems.includes(each)) },
    });
  });

  const row = (server: ImportedServer): ReactNode => (
    <FoundServer
      server={server}
      first={plan?.servers.find(({ id }) => id === server.id) ?? server}
      chosen={!leftOut.includes(server.id)}
      values={valuesOf(server.id)}
      onChoose={(next) =>
        setChoices({ values, leftOut: next ? leftOut.filter((id) => id !== server.id) : [...leftOut, server.id] })
      }
      onValues={(next) => setChoices({ leftOut, values: { ...values, [server.id]: next } })}
    />
  );

  return (
    <Dialog
      size="lg"
      title="Import servers"
      description="Nothing runs until you have checked it. Values that look secret are kept as secrets."
      onClose={onClose}
      footer={
        <>
          {fresh.some(({ source }) => source.type === 'command') && (
            <p className="mr-auto self-center pr-4 text-xs">
              <RightsWarning subject="Each command" />
            </p>
          )}
          <Button onClick={onClose}>Cancel</Button>
          <Button
            variant="primary"
            disabled={total === 0 && !chosen.some(({ removable }) => removable)}
            pending={run.pending}
            onClick={run.run}
          >
            {total > 0 ? `Import ${total}` : chosen.length > 0 ? 'Continue' : 'Import'}
          </Button>
        </>
      }
    >
      {/* Tall enough that the choices stay under the pointer as the content changes. */}
      <div className="flex min-h-[min(34rem,100vh-13.5rem)] flex-col gap-4">
        <SourcePicker
          source={source}
          failed={problem !== undefined}
          onChange={(next) => {
            setSource(next);
            setChoices(UNCHANGED);
            setReads((count) => count + 1);
          }}
        />
        <ProblemNotice problem={problem} />
        {source && !plan && !problem && (
          <p role="status" className="flex items-center gap-2 text-muted">
            <StatusDot status="busy" /> Reading
          </p>
        )}
        {plan?.servers.length === 0 && (
          <p role="status" className="rounded-lg border border-line-strong border-dashed p-6 text-center text-muted">
            No servers were found there.
          </p>
        )}
        {plan && <ByFile servers={plan.servers} row={row} />}
        <Messages tone="warning" title="Left out" texts={plan?.problems} />
        <Messages texts={plan?.notes} />
        <ProblemNotice problem={run.problem} />
      </div>
    </Dialog>
  );
}

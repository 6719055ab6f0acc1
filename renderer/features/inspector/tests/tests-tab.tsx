import { Download, FlaskConical, FolderOpen, Play, Square, X } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { Link } from 'wouter';
import type { SavedRequest } from '../../../../app/activity/saved-requests.ts';
import { api } from '../../../hub/api.ts';
import { ProblemNotice } from '../../../hub/problem-notice.tsx';
import { orToast } from '../../../hub/use-action.ts';
import { Button, buttonClass } from '../../../ui/button.tsx';
import { Card } from '../../../ui/card.tsx';
import { EmptyState } from '../../../ui/empty-state.tsx';
import { formatCount } from '../../../ui/format.ts';
import { sameJson } from '../../../ui/json.ts';
import { Notice } from '../../../ui/notice.tsx';
import { saveFile } from '../../../ui/save-file.ts';
import { ScrollBox } from '../../../ui/scroll-box.tsx';
import { closeSuite, openSuite, runSuite, useTests } from './store.ts';
import { TestRow } from './test-row.tsx';

const EXPORT_NAME = 'tests.yaml';

export function TestsTab({ saved }: { saved: SavedRequest[] }): ReactNode {
  const { file, run: lastRun, problem } = useTests();
  const stop = lastRun?.stop;
  const wanted = file ?? { name: 'Saved requests', requests: saved.filter(({ expect }) => expect) };
  const run = stop || sameJson(lastRun?.suite, wanted) ? lastRun : undefined;
  const suite = run?.suite ?? wanted;
  const { outcomes = [], junit } = run ?? {};
  const passes = outcomes.filter(({ status }) => status === 'passed').length;
  const total = suite.requests.length;

  if (total === 0) {
    const actions = (
      <>
        <Link href="/inspector/saved" className={buttonClass({ variant: 'primary' })}>
          Pick a saved request
        </Link>
        <OpenSuiteButton />
      </>
    );
    return (
      <>
        {problem && (
          <div className="px-6 pt-4">
            <ProblemNotice problem={problem} />
          </div>
        )}
        <EmptyState icon={FlaskConical} title="No tests yet" actions={actions}>
          Say what a saved request should give, and it becomes a test that you can run after each change.
        </EmptyState>
      </>
    );
  }
  const exportSuite = async (): Promise<void> =>
    saveFile(EXPORT_NAME, await api.checks.writeSuite.query({ name: EXPORT_NAME }));
  return (
    <ScrollBox label="Tests" className="flex-1 px-6 py-4">
      <div className="flex max-w-4xl flex-col gap-4">
        <div className="flex items-center gap-2">
          <div className="min-w-0 flex-1">
            <h2 className="truncate font-semibold text-base">{suite.name}</h2>
            <p className="text-muted">{formatCount(total, 'test')}. Each is a real call.</p>
          </div>
          {file ? (
            <Button icon={X} disabled={Boolean(stop)} onClick={closeSuite}>
              Close file
            </Button>
          ) : (
            <Button icon={Download} onClick={() => orToast(exportSuite())}>
              Export
            </Button>
          )}
          <OpenSuiteButton disabled={Boolean(stop)} />
          <Button singleClick variant="primary" icon={stop ? Square : Play} onClick={stop ?? (() => runSuite(suite))}>
            {stop ? 'Stop' : 'Run tests'}
          </Button>
        </div>
        <ProblemNotice problem={problem} />
        {junit && (
          <Notice
            tone={passes === total ? 'success' : 'danger'}
            title={`${passes} of ${total} passed`}
            action={
              <Button size="sm" icon={Download} onClick={() => saveFile('junit.xml', junit)}>
                JUnit
              </Button>
            }
          />
        )}
        <Card className="p-0">
          <ul className="divide-y">
            {suite.requests.map((request, index) => (
              <TestRow
                key={request.name}
                request={request}
                outcome={outcomes[index]}
                running={stop && index === outcomes.length ? (run?.message ?? '') : undefined}
                isSaved={!file}
              />
            ))}
          </ul>
        </Card>
      </div>
    </ScrollBox>
  );
}

function OpenSuiteButton({ disabled }: { disabled?: boolean }): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button icon={FolderOpen} disabled={disabled} onClick={() => picker.current?.click()}>
        Open a suite
      </Button>
      <input
        ref={picker}
        hidden
        type="file"
        accept=".json,.jsonc,.yaml,.yml"
        onChange={async ({ target }) => {
          const [file] = target.files ?? [];
          if (file) await openSuite(file);
          // So that the same file can be chosen again.
          target.value = '';
        }}
      />
    </>
  );
}

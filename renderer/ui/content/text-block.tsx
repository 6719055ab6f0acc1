import { lazy, type ReactNode, Suspense, useMemo, useState } from 'react';
import { CopyButton } from '../copy-button.tsx';
import { JsonView } from '../json-view.tsx';
import { LongText } from '../long-text.tsx';
import { Pane } from '../pane.tsx';
import { Segmented } from '../segmented.tsx';
import { Frame } from './frame.tsx';
import { type TextView, textViews } from './text-views.ts';

const Markdown = lazy(async () => ({ default: (await import('./markdown.tsx')).Markdown }));

const VIEW_LABELS = { plain: 'Plain', markdown: 'Markdown', json: 'JSON' };

export function TextBlock({ text, uri, mimeType }: { text: string; uri?: string; mimeType?: string }): ReactNode {
  const { available, initial, json } = useMemo(() => textViews(text, mimeType), [text, mimeType]);
  const [chosen, setChosen] = useState<TextView>();
  const view = chosen && available.includes(chosen) ? chosen : initial;
  const plain = (
    <pre className="wrap-anywhere whitespace-pre-wrap px-3 py-2.5 text-xs/5">
      {text ? <LongText text={text} initial={5000} /> : <span className="font-sans text-muted">Empty text</span>}
    </pre>
  );
  const actions = (
    <>
      {available.length > 1 && (
        <Segmented
          label="Show as"
          size="sm"
          value={view}
          onChange={setChosen}
          options={available.map((value) => ({ value, label: VIEW_LABELS[value] }))}
        />
      )}
      <CopyButton text={text} label="Copy text" />
    </>
  );
  return (
    <Frame title="Text" uri={uri} mimeType={mimeType} actions={actions}>
      <Pane name="This view" resetKey={view}>
        {view === 'plain' && plain}
        {view === 'json' && <JsonView bare value={json} label="JSON" />}
        {view === 'markdown' && (
          <Suspense fallback={plain}>
            <div className="px-3 py-2.5">
              <Markdown text={text} />
            </div>
          </Suspense>
        )}
      </Pane>
    </Frame>
  );
}

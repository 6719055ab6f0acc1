import type { ReactNode } from 'react';
import { CopyButton } from '../copy-button.tsx';
import { prettyJson } from '../json.ts';
import { JsonView } from '../json-view.tsx';
import { Frame } from './frame.tsx';

export function DataBlock({ title, value }: { title: string; value: unknown }): ReactNode {
  return (
    <Frame title={title} actions={<CopyButton text={() => prettyJson(value)} label="Copy JSON" />}>
      <JsonView bare value={value} label={title} />
    </Frame>
  );
}

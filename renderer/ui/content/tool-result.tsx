import { type ReactNode, useMemo } from 'react';
import { readResult } from './blocks.ts';
import { ContentBlocks } from './content-blocks.tsx';
import { DataBlock } from './data-block.tsx';

interface ToolResultProps {
  /** Just as the server sent it. */
  result: unknown;
  onOpen?(uri: string): void;
}

/** What a result holds. Whether it is an error is for the caller to say. */
export function ToolResult({ result, onOpen }: ToolResultProps): ReactNode {
  const { content, structured, repeated, rest } = useMemo(() => readResult(result), [result]);
  const empty = content.length === 0 && structured === undefined && !rest;
  return (
    <div className="flex min-w-0 flex-col gap-2.5">
      {content.length > 0 && <ContentBlocks blocks={content} onOpen={onOpen} />}
      {repeated && <p className="text-muted text-xs">The same data came as structured content.</p>}
      {structured !== undefined && !repeated && <DataBlock title="Structured content" value={structured} />}
      {rest && <DataBlock title="Other fields" value={rest} />}
      {empty && <p className="text-muted">The result has no content.</p>}
    </div>
  );
}

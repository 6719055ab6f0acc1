import { type ReactNode, useDeferredValue, useMemo, useState } from 'react';
import { Badge } from '../badge.tsx';
import { formatCount, shorten } from '../format.ts';
import { Pane } from '../pane.tsx';
import { ShowMore } from '../show-more.tsx';
import { BinaryBlock } from './binary-block.tsx';
import { type Block, readBlocks } from './blocks.ts';
import { DataBlock } from './data-block.tsx';
import { LinkBlock } from './link-block.tsx';
import { reportPathOf } from './report-path.ts';
import { TextBlock } from './text-block.tsx';

const PAGE = 20;
const NONE: Block[] = [];

interface ContentBlocksProps {
  /** Content blocks, the contents of a resource, or the messages of a prompt, just as the server sent them. */
  blocks: unknown;
  /** Reads the resource behind a link. */
  onOpen?(uri: string): void;
}

export function ContentBlocks({ blocks, onOpen }: ContentBlocksProps): ReactNode {
  const read = useMemo(() => [blocks ?? []].flat().flatMap(readBlocks).sort(reportsFirst), [blocks]);
  // A deferred render gives way to input between blocks.
  const all = useDeferredValue(read, NONE);
  const [limit, setLimit] = useState(PAGE);
  return (
    <div className="flex min-w-0 flex-col gap-2.5">
      {all.slice(0, limit).map((block, index) => (
        <Pane key={index} name="This content" resetKey={block}>
          {block.role && (
            <Badge
              tone={block.role === 'assistant' ? 'accent' : 'neutral'}
              className="-mb-1 capitalize not-first:mt-1.5"
            >
              {shorten(block.role, 40)}
            </Badge>
          )}
          <BlockView block={block} onOpen={onOpen} />
        </Pane>
      ))}
      {all.length > limit && (
        <div>
          <ShowMore remaining={formatCount(all.length - limit, 'block')} onClick={() => setLimit(limit + PAGE)} />
        </div>
      )}
    </div>
  );
}

/** A report would otherwise hide below the long data that it charts. */
function reportsFirst(a: Block, b: Block): number {
  const rank = (block: Block): number => (block.kind === 'link' && reportPathOf(block.uri) ? 0 : 1);
  return rank(a) - rank(b);
}

function BlockView({ block, onOpen }: { block: Block } & Pick<ContentBlocksProps, 'onOpen'>): ReactNode {
  switch (block.kind) {
    case 'text':
      return <TextBlock text={block.text} uri={block.uri} mimeType={block.mimeType} />;
    case 'link':
      return <LinkBlock block={block} onOpen={onOpen} />;
    case 'unknown':
      return (
        <DataBlock
          title={`Unrecognised content${block.type ? `: ${shorten(block.type, 40)}` : ''}`}
          value={block.raw}
        />
      );
    default:
      return <BinaryBlock block={block} />;
  }
}

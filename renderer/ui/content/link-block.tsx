import { Link2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Button, buttonClass } from '../button.tsx';
import { CopyButton } from '../copy-button.tsx';
import { ExternalLink } from '../external-link.tsx';
import { shorten } from '../format.ts';
import { LongText } from '../long-text.tsx';
import type { Block } from './blocks.ts';
import { Frame } from './frame.tsx';
import { reportPathOf } from './report-path.ts';

interface LinkBlockProps {
  block: Extract<Block, { kind: 'link' }>;
  onOpen?(uri: string): void;
}

export function LinkBlock({ block: { uri, name, description, mimeType, bytes }, onOpen }: LinkBlockProps): ReactNode {
  const report = reportPathOf(uri);
  const actions = (
    <>
      {report && (
        <Link href={report} className={buttonClass({ variant: 'primary', size: 'sm' })}>
          Open report
        </Link>
      )}
      {onOpen && !report && (
        <Button size="sm" aria-label={`Read ${shorten(name, 200)}`} onClick={() => onOpen(uri)}>
          Read
        </Button>
      )}
      <CopyButton text={uri} label="Copy URI" />
    </>
  );
  return (
    <Frame title={name} mimeType={mimeType} bytes={bytes} actions={actions}>
      <div className="wrap-anywhere flex gap-2 px-3 py-2.5">
        <Link2 className="mt-0.5 text-muted" />
        <div className="min-w-0">
          <ExternalLink href={uri} className="font-mono text-xs">
            {shorten(uri, 500)}
          </ExternalLink>
          {description && (
            <p className="text-muted">
              <LongText text={description} initial={400} />
            </p>
          )}
        </div>
      </div>
    </Frame>
  );
}

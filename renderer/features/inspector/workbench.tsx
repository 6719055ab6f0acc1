import { Braces } from 'lucide-react';
import type { ReactNode } from 'react';
import { useState } from 'react';
import { IconButton } from '../../ui/button.tsx';
import { shorten } from '../../ui/format.ts';
import { asString } from '../../ui/json.ts';
import { JsonView } from '../../ui/json-view.tsx';
import { LongText } from '../../ui/long-text.tsx';
import { ScrollBox } from '../../ui/scroll-box.tsx';

interface WorkbenchProps {
  name: string;
  /** As the server sent it. Its title and description are shown. */
  definition?: Record<string, unknown>;
  badges?: ReactNode;
  notices?: ReactNode;
  children: ReactNode;
}

/** One tool, prompt or resource: what it is, above the form that tries it. */
export function Workbench({ name, definition, badges, notices, children }: WorkbenchProps): ReactNode {
  const [showsDefinition, setShowsDefinition] = useState(false);
  const title = asString(definition?.title);
  const description = asString(definition?.description);
  return (
    <ScrollBox label="Workbench" className="flex-1 px-6 pt-4">
      <div className="flex max-w-5xl flex-col gap-2 pb-5">
        <div className="flex items-start gap-2">
          <h2 className="wrap-anywhere min-w-0 flex-1 font-mono font-semibold text-base">{shorten(name, 300)}</h2>
          {definition && (
            <IconButton
              icon={Braces}
              size="sm"
              label="Definition as JSON"
              aria-expanded={showsDefinition}
              onClick={() => setShowsDefinition(!showsDefinition)}
              className="-my-0.5"
            />
          )}
        </div>
        {definition && (
          <div className="flex flex-wrap items-center gap-1.5">
            {title && <span className="wrap-anywhere mr-1 font-medium">{shorten(title, 200)}</span>}
            {badges}
          </div>
        )}
        {description && (
          <p className="wrap-anywhere whitespace-pre-line text-muted">
            <LongText text={description} initial={400} />
          </p>
        )}
        {showsDefinition && <JsonView value={definition} label="definition" className="max-h-96" />}
        {notices}
      </div>
      <div className="max-w-5xl">{children}</div>
    </ScrollBox>
  );
}

import { Bell, BellOff } from 'lucide-react';
import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { parseTemplate } from 'url-template';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { formatCount, formatTime, shorten } from '../../ui/format.ts';
import { asString, type JsonObject } from '../../ui/json.ts';
import { RequestForm } from './request-form.tsx';
import { canSend, reading, resourceKey, send, useRuns } from './requests.ts';
import { setSubscribed, useSubscriptions } from './subscriptions.ts';
import { templateVariables, textArguments } from './text-arguments.ts';
import { Workbench } from './workbench.tsx';

interface BenchProps {
  /** Absent for a resource that a link led to, and that no server lists. */
  listed?: { server: string; definition: JsonObject };
}

/** Reads at each update, and a listed resource also when it opens. Any web page could link here with another URI. */
export function ResourceBench({ uri, listed }: BenchProps & { uri: string }): ReactNode {
  const id = resourceKey(uri);
  const updates = useSubscriptions((all) => all.get(uri)?.updates ?? 0);
  const isFree = useRuns((runs) => canSend(id, runs));
  const readAt = useRef(listed || updates > 0 ? undefined : updates);
  useEffect(() => {
    if (!isFree || readAt.current === updates) return;
    readAt.current = updates;
    void send(id, reading(uri));
  }, [id, uri, updates, isFree]);

  return (
    <Workbench name={uri} definition={listed?.definition} badges={listed && <Badges {...listed} />}>
      <div className="-mt-4">
        <RequestForm id={id} verb="Read" request={() => reading(uri)} actions={() => <Subscribe uri={uri} />} />
      </div>
    </Workbench>
  );
}

export function TemplateBench({ template, listed }: Required<BenchProps> & { template: string }): ReactNode {
  const variables = useMemo(() => templateVariables(template), [template]);
  const schema = useMemo(() => textArguments(variables), [variables]);
  const expand = (values: JsonObject): string =>
    parseTemplate(template).expand(
      Object.fromEntries(Object.entries(values).map(([name, value]) => [name, String(value).toWellFormed()])),
    );
  return (
    <Workbench name={template} definition={listed.definition} badges={<Badges {...listed} />}>
      <RequestForm
        id={`template ${template}`}
        schema={schema}
        verb="Read"
        request={(values) => reading(expand(values))}
        completionRef={{ type: 'ref/resource', uri: template }}
        actions={(values, usable) => (
          <Subscribe
            uri={expand(values)}
            disabled={!usable || variables.some(({ name, required }) => required && values[name] === undefined)}
          />
        )}
      />
    </Workbench>
  );
}

function Badges({ server, definition }: NonNullable<BenchProps['listed']>): ReactNode {
  const mimeType = asString(definition.mimeType);
  return (
    <>
      <Badge>{server}</Badge>
      {mimeType && <Badge>{shorten(mimeType, 60)}</Badge>}
    </>
  );
}

function Subscribe({ uri, disabled }: { uri: string; disabled?: boolean }): ReactNode {
  const subscription = useSubscriptions((all) => all.get(uri));
  const [pending, setPending] = useState(false);

  async function toggle(): Promise<void> {
    setPending(true);
    await setSubscribed(uri, !subscription);
    setPending(false);
  }

  return (
    <>
      <Button icon={subscription ? BellOff : Bell} pending={pending} disabled={disabled} onClick={toggle}>
        {subscription ? 'Unsubscribe' : 'Subscribe'}
      </Button>
      {subscription && (
        <span role="status" className="text-muted text-xs tabular-nums">
          {subscription.lastAt
            ? `${formatCount(subscription.updates, 'update')}, last at ${formatTime(subscription.lastAt)}`
            : 'No update yet'}
        </span>
      )}
    </>
  );
}

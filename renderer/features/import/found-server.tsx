import { KeyRound } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ImportedServer } from '../../../app/clients/import/import-view.ts';
import { Badge } from '../../ui/badge.tsx';
import { Checkbox } from '../../ui/checkbox.tsx';
import { Field } from '../../ui/field.tsx';
import { formatCount, formatDuration } from '../../ui/format.ts';
import { Input } from '../../ui/input.tsx';
import { exactCommand, summaryOf } from '../servers/describe.ts';

type Values = Record<string, string>;

interface FoundServerProps {
  server: ImportedServer;
  /** The first entry that is the same server, whose row holds the details. */
  first: ImportedServer;
  chosen: boolean;
  values: Values;
  onChoose(chosen: boolean): void;
  onValues(values: Values): void;
}

export function isFresh({ action }: ImportedServer): boolean {
  return action === 'add' || action === 'complete';
}

export function FoundServer({ server, first, chosen, values, onChoose, onValues }: FoundServerProps): ReactNode {
  const { name, id, action, enabled, secrets, notes } = server;
  const needs = server === first ? server.needs : [];
  const hasDetails = chosen && (isFresh(server) || needs.length > 0);
  const isLacking = needs.some((need) => !values[need.name]);
  return (
    <div className="flex flex-col gap-2">
      <div className="flex flex-wrap items-center gap-x-2 gap-y-1">
        <Checkbox checked={chosen} onChange={onChoose} className="font-medium">
          {name}
        </Checkbox>
        {id !== name && action !== 'merge' && <span className="text-muted">as {id}</span>}
        {action === 'merge' && <Badge>Same as {[first.name, first.clientName].filter(Boolean).join(' in ')}</Badge>}
        {action === 'keep' && <Badge tone="success">Already in Patchbay</Badge>}
        {action === 'complete' && <Badge tone="accent">Fills in a missing value</Badge>}
        {isFresh(server) && secrets.length > 0 && (
          <Badge icon={KeyRound}>{formatCount(secrets.length, 'secret')}</Badge>
        )}
        {isFresh(server) && !enabled && needs.length === 0 && <Badge>Switched off</Badge>}
        {isLacking && <Badge tone="warning">Off until it has {needs.length > 1 ? 'these values' : 'this value'}</Badge>}
      </div>
      <div className="ml-6 flex flex-col gap-2 empty:hidden">
        {hasDetails && (
          <pre className="wrap-anywhere whitespace-pre-wrap rounded-md bg-sunken px-2.5 py-1.5 text-xs/5">
            {targetOf(server, values)}
          </pre>
        )}
        {hasDetails &&
          needs.map((need) => (
            <Field key={need.name} label={need.name} help={need.reason}>
              <Input
                mono
                type={need.secret ? 'password' : 'text'}
                value={values[need.name] ?? ''}
                onChange={({ target }) => onValues({ ...values, [need.name]: target.value })}
              />
            </Field>
          ))}
        {chosen && (notes.length > 0 || (hasDetails && carried(server).length > 0)) && (
          <p className="wrap-anywhere text-muted text-xs">
            {[...(hasDetails ? carried(server) : []), ...notes].join(' ')}
          </p>
        )}
      </div>
    </div>
  );
}

/** With what has been typed filled in, and secrets as dots. */
function targetOf({ source, secrets, needs }: ImportedServer, values: Values): string {
  const filled: ImportedServer['source'] = JSON.parse(JSON.stringify(source), (_, value: unknown) =>
    needs.reduce((text, { name, secret }) => {
      const typed = values[name];
      return typed && typeof text === 'string'
        ? text.replaceAll(`\${missing:${name}}`, () => (secret ? '••••••' : typed))
        : text;
    }, value),
  );
  if (filled.type === 'command') return exactCommand(filled, secrets);
  const hidden = secrets.filter((key) => !JSON.stringify(filled).includes(`\${secret:${key}}`));
  return [
    summaryOf(filled),
    ...Object.entries(filled.headers).map(([name, value]) => `${name}: ${value}`),
    ...hidden.map((name) => `${name}: ••••••`),
  ].join('\n');
}

function carried({ timeoutSeconds, disabledTools = [], onlyTools }: ImportedServer): string[] {
  return [
    timeoutSeconds !== undefined && `Calls time out after ${formatDuration(timeoutSeconds * 1000)}.`,
    disabledTools.length > 0 && `Tools switched off: ${disabledTools.join(', ')}.`,
    onlyTools && `Only these tools are on: ${onlyTools.join(', ') || 'none'}.`,
  ].filter((text) => typeof text === 'string');
}

import { MessageSquareText, MousePointerClick } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { Badge } from '../../ui/badge.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { asArray, asString } from '../../ui/json.ts';
import { useQueryParams, withQuery } from '../../ui/query-params.ts';
import { ServersLink } from '../tools/no-tools.tsx';
import { Browser, type Item } from './browser.tsx';
import type { Offerings } from './offerings.ts';
import { RequestForm } from './request-form.tsx';
import { textArguments } from './text-arguments.ts';
import { Workbench } from './workbench.tsx';

type OwnedPrompt = Offerings['prompts'][number];

export function PromptsTab({ prompts }: { prompts: OwnedPrompt[] }): ReactNode {
  const { name } = useQueryParams();
  const prompt = prompts.find(({ definition }) => definition.name === name);
  const items = useMemo(() => prompts.map(toItem), [prompts]);
  if (prompts.length === 0) {
    return (
      <EmptyState icon={MessageSquareText} title="No prompts" actions={<ServersLink />}>
        Prompts are ready-made messages. Add or switch on a server that offers some.
      </EmptyState>
    );
  }
  return (
    <Browser noun="prompts" items={items} current={name}>
      {prompt ? (
        <PromptBench key={name} {...prompt} />
      ) : (
        <EmptyState icon={MousePointerClick} title="Pick a prompt">
          Fill in its arguments to see the messages that a client would get.
        </EmptyState>
      )}
    </Browser>
  );
}

function toItem({ server, definition: { name, description } }: OwnedPrompt): Item {
  return {
    id: name,
    name,
    server,
    detail: asString(description) ?? server,
    href: (filters) => withQuery('/inspector/prompts', { ...filters, name }),
  };
}

function PromptBench({ server, definition }: OwnedPrompt): ReactNode {
  const { name } = definition;
  const schema = useMemo(() => textArguments(asArray(definition.arguments)), [definition]);
  return (
    <Workbench name={name} definition={definition} badges={<Badge>{server}</Badge>}>
      <RequestForm
        id={`prompt ${name}`}
        schema={schema}
        verb="Get"
        request={(values) => ({ method: 'prompts/get', params: { name, arguments: values } })}
        completionRef={{ type: 'ref/prompt', name }}
      />
    </Workbench>
  );
}

import { ArrowUpRight } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { Button, buttonClass } from '../../../ui/button.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import { shorten } from '../../../ui/format.ts';
import { asObject, asString } from '../../../ui/json.ts';
import { LongText } from '../../../ui/long-text.tsx';
import { Notice } from '../../../ui/notice.tsx';
import { initialValue } from '../../../ui/schema-form/initial-value.ts';
import { SchemaForm } from '../../../ui/schema-form/schema-form.tsx';
import { validate } from '../../../ui/schema-form/validate.ts';
import { webUrl } from '../../../ui/web-url.ts';
import type { QuestionProps } from './question-props.ts';

export function FormQuestion({ server, params, context, pending, answer }: QuestionProps): ReactNode {
  const [schema] = useState(() => ({ type: 'object', properties: {}, ...asObject(params.requestedSchema) }));
  const [value, setValue] = useState(() => initialValue(schema));
  const [checking, setChecking] = useState(false);
  const [unparsed, setUnparsed] = useState(false);
  const fields = useRef<HTMLDivElement>(null);

  function submit(): void {
    if (!unparsed && Object.keys(validate(schema, value)).length === 0) {
      answer({ action: 'accept', content: value });
      return;
    }
    setChecking(true);
    requestAnimationFrame(() => fields.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus());
  }

  return (
    <Dialog
      title={`“${server}” has a question`}
      description={context}
      onClose={() => answer({ action: 'cancel' })}
      onSubmit={submit}
      footer={
        <>
          <Button onClick={() => answer()}>Decline</Button>
          <Button type="submit" variant="primary" pending={pending}>
            Send answer
          </Button>
        </>
      }
    >
      <ServerSays message={params.message} />
      {Object.keys(asObject(schema.properties)).length > 0 && (
        <div ref={fields}>
          <SchemaForm
            schema={schema}
            value={value}
            onChange={setValue}
            errors={checking ? validate(schema, value) : undefined}
            onUnparsedChange={setUnparsed}
          />
        </div>
      )}
    </Dialog>
  );
}

/** The page opens only at a press, after the person has seen where it leads. */
export function LinkQuestion({ server, params, context, answer }: QuestionProps): ReactNode {
  const given = asString(params.url) ?? '';
  const url = webUrl(given);
  return (
    <Dialog
      title={`“${server}” asks you to open a page`}
      description={context}
      onClose={() => answer({ action: 'cancel' })}
      footer={
        <>
          <Button onClick={() => answer()}>Decline</Button>
          {url && (
            <a
              href={url}
              target="_blank"
              rel="noopener noreferrer"
              onClick={() => answer({ action: 'accept' })}
              className={buttonClass({ variant: 'primary' })}
            >
              Open in browser
              <ArrowUpRight />
            </a>
          )}
        </>
      }
    >
      <ServerSays message={params.message} />
      <div className="wrap-anywhere rounded-lg border bg-sunken px-3 py-2.5">
        {url && <p className="font-semibold">{new URL(url).host}</p>}
        <p className="font-mono text-muted text-xs/5">{shorten(url ?? given, 2000)}</p>
      </div>
      {!url && <Notice tone="warning">This is not an http or https address, so Patchbay will not open it.</Notice>}
    </Dialog>
  );
}

/** Set off as a quotation, so that a server's words cannot pass for Patchbay's. */
function ServerSays({ message }: { message: unknown }): ReactNode {
  return (
    <blockquote className="wrap-anywhere whitespace-pre-line border-accent border-l-2 pl-3">
      <LongText text={asString(message) || 'The server gave no reason.'} initial={2000} />
    </blockquote>
  );
}

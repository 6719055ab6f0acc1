import { Play, RotateCcw } from 'lucide-react';
import { type ReactNode, useMemo, useRef, useState } from 'react';
import { useHub } from '../../hub/store.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { CopyButton } from '../../ui/copy-button.tsx';
import { asObject, isObject, type JsonObject } from '../../ui/json.ts';
import { Notice } from '../../ui/notice.tsx';
import { initialValue } from '../../ui/schema-form/initial-value.ts';
import { SchemaEditor } from '../../ui/schema-form/schema-editor.tsx';
import { validate } from '../../ui/schema-form/validate.ts';
import { cliCommand } from './cli-command.ts';
import { complete } from './exchange.ts';
import { cancelAll, canSend, type McpRequest, MOST_RUNNING, send, useRuns } from './requests.ts';
import { LastRun } from './run-view.tsx';

/** What was typed into each form, so that it is still there after a look at another screen. */
const drafts = new Map<string, unknown>();

interface RequestFormProps {
  /** Names the form's draft and its last run. Use it as the `key` too. */
  id: string;
  /** Absent where there is nothing to fill in. */
  schema?: JsonObject;
  /** Arguments to start from, in place of the schema's defaults. */
  given?: JsonObject;
  verb: string;
  request(values: JsonObject): McpRequest;
  /** The prompt or template whose arguments the server completes. */
  completionRef?: JsonObject;
  /** A reason to think twice before sending these values. */
  doubt?(values: JsonObject): string | undefined;
  actions?(values: JsonObject, usable: boolean): ReactNode;
}

/** Arguments, the buttons that send them, and what came back. */
export function RequestForm(props: RequestFormProps): ReactNode {
  const { id, schema, given, verb, request, completionRef, doubt, actions } = props;
  const fresh = (): unknown => given ?? (schema ? initialValue(schema) : {});
  const [value, setValue] = useState(() => drafts.get(id) ?? fresh());
  const [resets, setResets] = useState(0);
  const [unparsed, setUnparsed] = useState(false);
  const [checking, setChecking] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  const platform = useHub((state) => state.platform);
  const isFree = useRuns((runs) => canSend(id, runs));
  const isRunning = useRuns((runs) => runs.has(id) && !runs.get(id)?.ending);
  const values = asObject(value);
  const usable = !unparsed && (value === undefined || isObject(value));
  const errors = useMemo(() => (checking && schema ? validate(schema, value ?? {}) : {}), [checking, schema, value]);

  function objection(found: object): string | undefined {
    if (!usable)
      return unparsed ? 'The raw JSON does not parse. Correct it first.' : 'The arguments must be an object.';
    return Object.keys(found).length > 0 ? 'Some arguments do not fit the schema.' : doubt?.(values);
  }

  function change(next: unknown): void {
    drafts.set(id, next);
    setValue(next);
  }

  function reset(): void {
    change(fresh());
    setChecking(false);
    setResets(resets + 1);
  }

  function sendNow(): void {
    setChecking(false);
    void send(id, request(values));
  }

  function submit(): void {
    if (!objection(schema ? validate(schema, values) : {})) {
      sendNow();
      return;
    }
    setChecking(true);
    requestAnimationFrame(() => form.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus());
  }

  const warning = checking ? objection(errors) : undefined;
  return (
    <>
      <form
        ref={form}
        noValidate
        aria-label="Arguments"
        onSubmit={(event) => {
          event.preventDefault();
          if (event.target === event.currentTarget) submit();
        }}
        onKeyDownCapture={(event) => {
          const isInside = event.currentTarget.contains(event.target as Node);
          if (!isInside || event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
          event.preventDefault();
          event.stopPropagation();
          submit();
        }}
        className="flex flex-col gap-1 **:scroll-mb-32"
      >
        {schema && (
          <SchemaEditor
            key={resets}
            schema={schema}
            value={value}
            onChange={change}
            errors={errors}
            onUnparsedChange={setUnparsed}
            suggest={completionRef && ((name, text) => complete(completionRef, name, text, values))}
          />
        )}
        <div className="sticky bottom-0 z-2 -mx-1 flex flex-col gap-2.5 bg-canvas px-1 py-3">
          {warning && (
            <Notice
              tone="warning"
              action={
                usable && (
                  <Button size="sm" onClick={sendNow}>
                    {verb} anyway
                  </Button>
                )
              }
            >
              {warning}
            </Notice>
          )}
          {!isFree && !isRunning && (
            <Notice
              action={
                <Button size="sm" onClick={cancelAll}>
                  Cancel them
                </Button>
              }
            >
              {MOST_RUNNING} other requests are still running, which is as many as the inspector runs at once.
            </Notice>
          )}
          <div className="flex flex-wrap items-center gap-2">
            <Button
              type="submit"
              variant="primary"
              icon={Play}
              pending={isRunning}
              disabled={!isFree && !isRunning}
              aria-keyshortcuts="Control+Enter Meta+Enter"
              className="min-w-20"
            >
              {verb}
            </Button>
            {actions?.(values, usable)}
            <span className="ml-auto flex items-center gap-1">
              {usable && (
                <CopyButton
                  showLabel
                  variant="ghost"
                  label="Copy as command"
                  text={() => cliCommand(request(values), platform)}
                />
              )}
              {schema && <IconButton icon={RotateCcw} size="sm" label="Reset the arguments" onClick={reset} />}
            </span>
          </div>
        </div>
      </form>
      <LastRun id={id} />
    </>
  );
}

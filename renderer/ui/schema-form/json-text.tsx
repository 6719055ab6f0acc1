import { createContext, type ReactNode, useContext, useEffect, useEffectEvent, useState } from 'react';
import { parseJson, prettyJson, sameJson } from '../json.ts';

const CountUnparsed = createContext<(update: (count: number) => number) => void>(() => undefined);

/** Tells whether any raw JSON inside it does not parse, and so is missing from the value. */
export function UnparsedWatcher({
  onChange,
  children,
}: {
  onChange?(unparsed: boolean): void;
  children: ReactNode;
}): ReactNode {
  const [count, setCount] = useState(0);
  const report = useEffectEvent((unparsed: boolean) => onChange?.(unparsed));
  const unparsed = count > 0;
  useEffect(() => {
    if (!unparsed) return;
    report(true);
    return () => report(false);
  }, [unparsed]);
  return <CountUnparsed value={setCount}>{children}</CountUnparsed>;
}

/** A value as editable text. What a person types stays as typed until the value changes from elsewhere. */
export function useJsonText(
  value: unknown,
  onChange: (value: unknown) => void,
  whenBlank?: unknown,
): { text: string; problem?: string; setText(text: string): void } {
  const [draft, setDraft] = useState<{ value: unknown; text: string; problem?: string }>(() => ({
    value,
    text: prettyJson(value),
  }));
  if (draft.value !== value && !sameJson(draft.value, value)) setDraft({ value, text: prettyJson(value) });

  const count = useContext(CountUnparsed);
  const unparsed = draft.problem !== undefined;
  useEffect(() => {
    if (!unparsed) return;
    count((total) => total + 1);
    return () => count((total) => total - 1);
  }, [unparsed, count]);

  function setText(text: string): void {
    const { value: parsed = whenBlank, problem } = parseJson(text);
    setDraft({ text, problem, value: problem ? value : parsed });
    if (!problem) onChange(parsed);
  }

  return { text: draft.text, problem: draft.problem, setText };
}

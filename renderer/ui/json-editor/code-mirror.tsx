import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { json, jsonParseLinter } from '@codemirror/lang-json';
import { bracketMatching, indentOnInput } from '@codemirror/language';
import { linter } from '@codemirror/lint';
import { Annotation, Compartment, type Extension } from '@codemirror/state';
import { EditorView, keymap, placeholder as showPlaceholder } from '@codemirror/view';
import { type ReactNode, useEffectEvent, useLayoutEffect, useRef } from 'react';
import { theme } from './theme.ts';

export interface CodeMirrorProps {
  label: string;
  value: string;
  onChange(text: string): void;
  placeholder?: string;
  invalid?: boolean;
  describedBy?: string;
}

const fromProps = Annotation.define<true>();
const labelling = new Compartment();
const findSyntaxErrors = jsonParseLinter();

const EDITING: Extension = [
  json(),
  history(),
  indentOnInput(),
  bracketMatching(),
  linter((view) => (view.state.doc.length > 0 ? findSyntaxErrors(view) : [])),
  // Mod-Enter is left to the screen, which may run a request with it.
  keymap.of([...defaultKeymap.filter((binding) => binding.key !== 'Mod-Enter'), ...historyKeymap]),
  EditorView.lineWrapping,
  theme,
];

export function CodeMirror({ label, value, onChange, placeholder, invalid, describedBy }: CodeMirrorProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const report = useEffectEvent(onChange);
  const currentText = useEffectEvent(() => value);

  useLayoutEffect(() => {
    const view = new EditorView({
      parent: host.current ?? undefined,
      doc: currentText(),
      extensions: [
        EDITING,
        labelling.of([]),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((change) => change.annotation(fromProps))) report(state.doc.toString());
        }),
      ],
    });
    editor.current = view;
    return () => view.destroy();
  }, []);

  useLayoutEffect(() => {
    const view = editor.current;
    if (!view || view.state.doc.toString() === value) return;
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: value }, annotations: fromProps.of(true) });
  }, [value]);

  useLayoutEffect(() => {
    const attributes = EditorView.contentAttributes.of({
      tabindex: '0',
      'aria-label': label,
      'aria-invalid': String(Boolean(invalid)),
      ...(describedBy && { 'aria-describedby': describedBy }),
    });
    editor.current?.dispatch({
      effects: labelling.reconfigure([attributes, placeholder ? showPlaceholder(placeholder) : []]),
    });
  }, [label, invalid, describedBy, placeholder]);

  return <div ref={host} className="flex min-h-0 flex-auto flex-col" />;
}

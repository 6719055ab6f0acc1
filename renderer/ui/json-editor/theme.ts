import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

export const theme: Extension = [
  EditorView.theme({
    '&': { flex: '1 1 auto', minHeight: '0', fontSize: 'var(--text-xs)' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': { flex: '1 1 auto', overflow: 'auto', fontFamily: 'var(--font-mono)', lineHeight: '1.25rem' },
    '.cm-content': { padding: '5px 0', caretColor: 'var(--color-ink)' },
    '.cm-line': { padding: '0 10px' },
    '.cm-placeholder': { color: 'var(--color-muted)' },
    '&.cm-focused .cm-matchingBracket': { background: 'var(--color-accent-soft)' },
    '.cm-tooltip': {
      overflow: 'hidden',
      border: '1px solid var(--color-line-strong)',
      borderRadius: '6px',
      background: 'var(--color-raised)',
    },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.propertyName, color: 'var(--color-code-key)' },
      { tag: tags.string, color: 'var(--color-code-string)' },
      { tag: tags.number, color: 'var(--color-code-number)' },
      { tag: [tags.bool, tags.null], color: 'var(--color-code-literal)' },
      { tag: tags.punctuation, color: 'var(--color-muted)' },
    ]),
  ),
];

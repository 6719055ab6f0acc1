import { WrapText } from 'lucide-react';
import { type ReactNode, useId, useState } from 'react';
import { IconButton } from '../button.tsx';
import { Field } from '../field.tsx';
import { Input, Textarea } from '../input.tsx';
import { asArray, asString } from '../json.ts';
import { type ControlProps, useForm } from './form-context.ts';
import { useHeading } from './heading.tsx';
import { useSuggestions } from './use-suggestions.ts';

const FORMAT_EXAMPLES = new Map([
  ['date', 'YYYY-MM-DD'],
  ['date-time', 'YYYY-MM-DDThh:mm:ssZ'],
  ['time', 'hh:mm:ssZ'],
  ['email', 'name@example.com'],
  ['uri', 'https://'],
]);

export function TextField(props: ControlProps): ReactNode {
  const {
    shape: { keywords },
    value,
    onChange,
    name,
    kept,
    optional,
  } = props;
  const heading = useHeading(props);
  const text = asString(value) ?? '';
  const secret = keywords.secret === true || keywords.format === 'password';
  const { isSettings } = useForm();
  const offersLines = !secret && !isSettings && !FORMAT_EXAMPLES.has(asString(keywords.format) ?? '');
  const [focused, setFocused] = useState(false);
  const [multiline, setMultiline] = useState(false);
  // A one-line input would drop the line breaks.
  if (!multiline && !secret && text.includes('\n')) setMultiline(true);
  const suggestions = useSuggestions(name, text, focused && !secret);
  const listId = useId();

  const example = asString(asArray(keywords.examples)[0]) ?? FORMAT_EXAMPLES.get(asString(keywords.format) ?? '');
  const control = {
    value: text,
    placeholder: value === null ? 'null' : (asString(keywords.default) ?? example),
    'aria-required': !optional,
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value || (kept ? '' : undefined)),
  };
  return (
    <Field {...heading}>
      {multiline ? (
        <Textarea
          {...control}
          autoFocus={focused}
          onFocus={({ target }) => target.setSelectionRange(text.length, text.length)}
        />
      ) : (
        <div className="group relative">
          <Input
            {...control}
            type={secret ? 'password' : 'text'}
            list={suggestions.length > 0 ? listId : undefined}
            className={offersLines ? 'pr-8' : undefined}
            onFocus={() => setFocused(true)}
            onBlur={() => setFocused(false)}
            onPaste={(event) => {
              const pasted = event.clipboardData.getData('text').replaceAll('\r\n', '\n');
              if (secret || !pasted.trim().includes('\n')) return;
              event.preventDefault();
              const { selectionStart, selectionEnd } = event.currentTarget;
              onChange(text.slice(0, selectionStart ?? 0) + pasted + text.slice(selectionEnd ?? 0));
            }}
            onKeyDown={(event) => {
              if (!offersLines || event.key !== 'Enter' || !event.shiftKey) return;
              event.preventDefault();
              setMultiline(true);
            }}
          />
          {offersLines && (
            <IconButton
              icon={WrapText}
              label="Several lines (Shift+Enter)"
              size="sm"
              tabIndex={-1}
              onClick={() => {
                setFocused(true);
                setMultiline(true);
              }}
              className="invisible absolute top-1 right-1 size-6 group-focus-within:visible group-hover:visible"
            />
          )}
          <datalist id={listId}>
            {suggestions.map((suggestion) => (
              <option key={suggestion} value={suggestion} />
            ))}
          </datalist>
        </div>
      )}
    </Field>
  );
}

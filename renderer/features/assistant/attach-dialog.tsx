import { Braces, FileText, type LucideIcon, MessageSquareText } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { parseTemplate } from 'url-template';
import type { AttachmentRequest, Offerings } from '../../../app/assistant/toolbox.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/field.tsx';
import { formatCount, shorten } from '../../ui/format.ts';
import { Input } from '../../ui/input.tsx';
import { asArray, asString, own } from '../../ui/json.ts';
import { matcher } from '../../ui/search.ts';
import { SearchInput } from '../../ui/search-input.tsx';
import { templateVariables } from '../inspector/text-arguments.ts';

const MOST_SHOWN = 50;

interface Choice {
  icon: LucideIcon;
  name: string;
  detail: string;
  server: string;
  /** What must be filled in first. */
  fields: { name: string; required: boolean; description?: string }[];
  request(values: Record<string, string>): AttachmentRequest;
}

interface AttachDialogProps {
  offerings: Offerings;
  onAttach(attachment: AttachmentRequest): void;
  onClose(): void;
}

export function AttachDialog({ offerings, onAttach, onClose }: AttachDialogProps): ReactNode {
  const choices = useMemo(() => choicesOf(offerings), [offerings]);
  const [search, setSearch] = useState('');
  const [chosen, setChosen] = useState<Choice>();
  const [values, setValues] = useState<Record<string, string>>({});
  const matches = matcher(search);
  const found = choices.filter(({ name, detail, server }) => matches(name, detail, server));

  function attach({ request }: Choice): void {
    onAttach(request(Object.fromEntries(Object.entries(values).filter(([, value]) => value !== ''))));
    onClose();
  }

  if (chosen) {
    const isFilled = chosen.fields.every(({ name, required }) => !required || own(values, name));
    const footer = (
      <Button type="submit" variant="primary" disabled={!isFilled}>
        Attach
      </Button>
    );
    return (
      <Dialog
        key="fields"
        title={chosen.name}
        description={chosen.detail}
        footer={footer}
        onSubmit={() => attach(chosen)}
        onClose={onClose}
      >
        {chosen.fields.map(({ name, required, description }) => (
          <Field key={name} label={name} hint={!required && 'optional'} help={description}>
            <Input
              value={asString(own(values, name)) ?? ''}
              onChange={(event) => setValues({ ...values, [name]: event.target.value.toWellFormed() })}
            />
          </Field>
        ))}
      </Dialog>
    );
  }
  return (
    <Dialog title="Attach a prompt or resource" description="It is read when you send the message." onClose={onClose}>
      {choices.length > 0 && <SearchInput label="Search prompts and resources" value={search} onChange={setSearch} />}
      <ul className="-mx-2.5 flex flex-col empty:hidden">
        {found.slice(0, MOST_SHOWN).map((choice, index) => (
          <li key={index}>
            <button
              type="button"
              onClick={() => (choice.fields.length > 0 ? setChosen(choice) : attach(choice))}
              className="flex w-full items-center gap-3 rounded-md px-2.5 py-1.5 text-left hover:bg-hover"
            >
              <choice.icon className="text-muted" />
              <span className="min-w-0 flex-1">
                <span className="block truncate font-medium">{choice.name}</span>
                <span className="block truncate text-muted text-xs">{choice.detail}</span>
              </span>
              <span className="text-muted text-xs">{choice.server}</span>
            </button>
          </li>
        ))}
      </ul>
      {found.length > MOST_SHOWN && (
        <p className="text-muted">Search to find {formatCount(found.length - MOST_SHOWN, 'other')}.</p>
      )}
      {found.length === 0 && (
        <p className="text-muted">{search ? 'Nothing matches.' : 'No server offers a prompt or a resource.'}</p>
      )}
    </Dialog>
  );
}

function choicesOf({ prompts, resources, templates }: Offerings): Choice[] {
  const choices: Choice[] = [
    ...prompts.map(({ server, definition: { name, description, arguments: wanted } }) => ({
      icon: MessageSquareText,
      name,
      detail: asString(description) ?? 'A prompt',
      server,
      fields: asArray(wanted).map((each) => ({
        name: String(own(each, 'name')),
        required: own(each, 'required') === true,
        description: asString(own(each, 'description')),
      })),
      request: (values: Record<string, string>) => ({ prompt: name, arguments: values }),
    })),
    ...resources.map(({ server, definition: { name, uri } }) => ({
      icon: FileText,
      name,
      detail: uri,
      server,
      fields: [],
      request: () => ({ resource: uri }),
    })),
    ...templates.map(({ server, definition: { name, uriTemplate } }) => ({
      icon: Braces,
      name,
      detail: uriTemplate,
      server,
      fields: templateVariables(uriTemplate),
      request: (values: Record<string, string>) => ({ resource: parseTemplate(uriTemplate).expand(values) }),
    })),
  ];
  return choices.map((choice) => ({ ...choice, name: shorten(choice.name, 200), detail: shorten(choice.detail, 300) }));
}

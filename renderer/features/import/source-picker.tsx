import { AppWindow, ClipboardPaste, FileUp, FolderOpen } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import type { ImportSource } from '../../../app/clients/import/sources.ts';
import { Button } from '../../ui/button.tsx';
import { Field } from '../../ui/field.tsx';
import { Input, Textarea } from '../../ui/input.tsx';
import { Segmented } from '../../ui/segmented.tsx';

const KINDS = [
  { value: 'clients', label: 'Your clients', icon: AppWindow },
  { value: 'project', label: 'A project', icon: FolderOpen },
  { value: 'file', label: 'A file', icon: FileUp },
  { value: 'text', label: 'Pasted text', icon: ClipboardPaste },
] as const;

type Kind = (typeof KINDS)[number]['value'];

interface SourceProps {
  /** Undefined until there is something to read. */
  source: ImportSource | undefined;
  onChange(source: ImportSource | undefined): void;
}

export function SourcePicker({ source, onChange, failed }: SourceProps & { failed: boolean }): ReactNode {
  const [kind, setKind] = useState<Kind>('clients');
  return (
    <>
      <Segmented
        label="Import from"
        value={kind}
        options={KINDS}
        onChange={(next) => {
          setKind(next);
          onChange(next === 'clients' ? {} : undefined);
        }}
      />
      {kind === 'project' && <ProjectSource source={source} onChange={onChange} />}
      {kind === 'file' && <FileSource source={source} onChange={onChange} />}
      {kind === 'text' && <TextSource source={failed ? undefined : source} onChange={onChange} />}
    </>
  );
}

function ProjectSource({ onChange }: SourceProps): ReactNode {
  const [project, setProject] = useState('');
  const read = (): void => onChange(project.trim() ? { project } : undefined);
  return (
    <Field label="The project's folder" help="Its configs, such as .vscode/mcp.json and .mcp.json, are read.">
      <div className="flex gap-2">
        <Input
          mono
          value={project}
          placeholder="~/code/shop"
          onChange={({ target }) => setProject(target.value)}
          onKeyDown={({ key }) => key === 'Enter' && read()}
        />
        <Button disabled={!project.trim()} onClick={read}>
          Read
        </Button>
      </div>
    </Field>
  );
}

function FileSource({ source, onChange }: SourceProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);

  // The hub gets the bytes, since it knows the encodings that editors save in.
  function send(file: File): void {
    const reader = new FileReader();
    reader.onloadend = () => {
      const [, base64 = ''] = String(reader.result).split(';base64,');
      onChange({ upload: { name: file.name, base64 } });
    };
    reader.readAsDataURL(file);
  }

  return (
    <div className="flex items-center gap-3">
      <Button onClick={() => input.current?.click()}>Choose a file</Button>
      <p className="truncate text-muted">{source?.upload?.name ?? "Any client's config, in JSON, TOML or YAML."}</p>
      <input
        ref={input}
        hidden
        type="file"
        onChange={({ target }) => {
          if (target.files?.[0]) send(target.files[0]);
          // So that the same file can be chosen again after a correction.
          target.value = '';
        }}
      />
    </div>
  );
}

/** The text may hold tokens, so it is put away once it has been read. */
function TextSource({ source, onChange }: SourceProps): ReactNode {
  const [text, setText] = useState('');
  if (source) {
    return (
      <Button className="w-fit" onClick={() => onChange(undefined)}>
        Edit the text
      </Button>
    );
  }
  return (
    <>
      <Field label="JSON, TOML or YAML">
        <Textarea mono value={text} className="min-h-36" onChange={({ target }) => setText(target.value)} />
      </Field>
      <Button className="w-fit" disabled={!text.trim()} onClick={() => onChange({ text })}>
        Read
      </Button>
    </>
  );
}

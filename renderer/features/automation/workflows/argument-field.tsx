import { ChevronDown, Link2, Plus, TextCursorInput } from 'lucide-react';
import { createContext, Fragment, type ReactNode, useContext, useMemo, useState } from 'react';
import type { Input as WorkflowInput } from '../../../../app/automation/workflows/workflow.ts';
import { Button } from '../../../ui/button.tsx';
import { FieldGroup } from '../../../ui/field.tsx';
import { Input } from '../../../ui/input.tsx';
import { asString } from '../../../ui/json.ts';
import { Menu, MenuCaption, MenuItem, MenuSeparator } from '../../../ui/menu.tsx';
import { type ControlProps, type SchemaFieldProps, useForm } from '../../../ui/schema-form/form-context.ts';
import { useHeading } from '../../../ui/schema-form/heading.tsx';
import { blankValue } from '../../../ui/schema-form/initial-value.ts';
import { SchemaField } from '../../../ui/schema-form/schema-field.tsx';
import { shapeOf } from '../../../ui/schema-form/shape.ts';
import { inputFor, referenceIn, referenceTo } from './draft.ts';
import { type SourceGroup, suits } from './sources.ts';

interface Sources {
  groups: SourceGroup[];
  /** Gives the name that it got. */
  addInput(name: string, input: WorkflowInput): string;
}

export const SourcesContext = createContext<Sources>({ groups: [], addInput: (name) => name });

/** A field of a step's form, at any depth, which can take an input or an earlier result in place of its value. */
export function ArgumentField(props: SchemaFieldProps): ReactNode {
  const { schema, value, onChange, name, label, optional, kept, actions } = props;
  const { root } = useForm();
  const { groups, addInput } = useContext(SourcesContext);
  const shape = useMemo(() => shapeOf(schema, root), [schema, root]);
  // Text stays text while it is edited, also at a moment when it is just one reference.
  const [isText, setText] = useState(false);
  const reference = isText ? undefined : referenceIn(value);
  const text = shape.kind === 'string' && !reference ? (asString(value) ?? '') : '';

  function take(next: unknown): void {
    setText(false);
    onChange(next);
  }

  function takeNewInput(): void {
    // A list of today's devices would go out of date.
    const input = { ...inputFor(shape, value, optional), ...(name === 'device_name' && { enum: undefined }) };
    take(referenceTo('inputs', addInput(name, input)));
  }

  const trigger = (
    <Button variant="ghost" size="sm" icon={Link2} aria-label={`${label ?? name}: take from`} className="h-6 px-1.5">
      Take from
      <ChevronDown />
    </Button>
  );
  const menu = (
    <>
      <Menu trigger={trigger}>
        {reference && (
          <MenuItem icon={TextCursorInput} onSelect={() => take(kept ? blankValue(shape, root) : undefined)}>
            A fixed value
          </MenuItem>
        )}
        {reference && shape.kind === 'string' && (
          <MenuItem icon={TextCursorInput} onSelect={() => setText(true)}>
            This, within a text
          </MenuItem>
        )}
        <MenuItem icon={Plus} onSelect={takeNewInput}>
          A new input
        </MenuItem>
        {groups.map(({ title, choices }) => {
          const suitable = choices.filter((choice) => suits(choice.shape, shape));
          if (suitable.length === 0) return null;
          return (
            <Fragment key={title}>
              <MenuSeparator />
              <MenuCaption>{text ? `${title}, added to the text` : title}</MenuCaption>
              {suitable.map((choice) => (
                <MenuItem key={choice.reference} onSelect={() => take(text + choice.reference)}>
                  {choice.label}
                </MenuItem>
              ))}
            </Fragment>
          );
        })}
      </Menu>
      {actions}
    </>
  );
  if (reference) return <ReferenceField {...props} shape={shape} reference={reference} actions={menu} />;
  function edit(next: unknown): void {
    setText(shape.kind === 'string');
    onChange(next);
  }
  return <SchemaField {...props} onChange={edit} actions={menu} />;
}

function ReferenceField({
  reference: { source, name, path },
  ...props
}: ControlProps & { reference: NonNullable<ReturnType<typeof referenceIn>> }): ReactNode {
  return (
    <FieldGroup {...useHeading(props)}>
      <div className="flex items-center gap-2">
        <p className="flex h-8 min-w-0 items-center gap-1.5 rounded-md bg-accent-soft px-2.5">
          <Link2 className="size-3.5 text-accent" />
          <span className="truncate">
            {source === 'inputs' ? 'The input' : 'The result of'} <code className="text-xs">{name}</code>
          </span>
        </p>
        {(source === 'steps' || path) && (
          <Input
            mono
            aria-label={`Field for ${props.name}`}
            placeholder="All of it, or a field such as items.0.id"
            value={path}
            onChange={({ target }) => props.onChange(referenceTo(source, name, target.value.replaceAll('}', '')))}
            className="flex-1"
          />
        )}
      </div>
    </FieldGroup>
  );
}

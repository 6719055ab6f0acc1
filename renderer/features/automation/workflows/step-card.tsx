import { ArrowDown, ArrowUp, Trash2 } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import type { DeviceView } from '../../../../app/api/views/device-view.ts';
import type { ToolView } from '../../../../app/api/views/tool-view.ts';
import { useHub } from '../../../hub/store.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { Card } from '../../../ui/card.tsx';
import { Checkbox } from '../../../ui/checkbox.tsx';
import { Field } from '../../../ui/field.tsx';
import { shorten } from '../../../ui/format.ts';
import { asObject, asString, own } from '../../../ui/json.ts';
import { Notice } from '../../../ui/notice.tsx';
import { Pane } from '../../../ui/pane.tsx';
import { FormContext } from '../../../ui/schema-form/form-context.ts';
import { initialValue } from '../../../ui/schema-form/initial-value.ts';
import { type FieldErrors, pointerKeys } from '../../../ui/schema-form/pointer.ts';
import { SchemaField } from '../../../ui/schema-form/schema-field.tsx';
import { Select } from '../../../ui/select.tsx';
import { errorsIn, formSchemaOf } from '../form-schema.ts';
import { ArgumentField } from './argument-field.tsx';
import { freeName, idsOf, type StepDraft } from './draft.ts';
import { NameInput } from './name-input.tsx';

interface StepCardProps {
  step: StepDraft;
  steps: StepDraft[];
  tools: ToolView[];
  wasTried: boolean;
  onChange(part: Partial<StepDraft>): void;
  onRename(id: string): void;
  /** To no place, it is removed. */
  onMove(to?: number): void;
}

export function StepCard({ step, steps, tools, wasTried, onChange, onRename, onMove }: StepCardProps): ReactNode {
  const index = steps.indexOf(step);
  const devices = useHub((state) => state.devices);
  const tool = tools.find(({ name }) => name === step.tool);
  const schema = useMemo(() => tool && formSchemaOf(tool, devices), [tool, devices]);
  const errors = wasTried && tool ? errorsOf(step, tool, devices) : {};
  const options = tools
    .filter((each) => each.offered || each === tool)
    .map(({ name }) => ({ value: name, label: name }));
  const missing = step.tool
    ? `There is no tool ${shorten(step.tool, 100)}. Choose another.`
    : wasTried && 'Choose a tool.';

  function pick(name: string): void {
    const picked = tools.find((each) => each.name === name) as ToolView;
    onChange({ tool: name, arguments: asObject(initialValue(formSchemaOf(picked, devices))) });
    const isOwnName = !['step', tool?.definition.name].includes(step.id.replace(/_\d+$/, ''));
    if (!isOwnName) onRename(freeName(picked.definition.name, idsOf(steps.filter((each) => each !== step))));
  }

  return (
    <li aria-label={`Step ${index + 1}`}>
      <Card className="flex flex-col gap-4">
        <div className="-my-1 flex items-center gap-1">
          <h3 className="mr-3 font-semibold">Step {index + 1}</h3>
          {index > 0 && (
            <Checkbox checked={step.alongside ?? false} onChange={(alongside) => onChange({ alongside })}>
              Side by side with step {index}
            </Checkbox>
          )}
          <span className="flex-1" />
          <IconButton
            icon={ArrowUp}
            size="sm"
            label="Move up"
            disabled={index === 0}
            onClick={() => onMove(index - 1)}
          />
          <IconButton
            icon={ArrowDown}
            size="sm"
            label="Move down"
            disabled={step === steps.at(-1)}
            onClick={() => onMove(index + 1)}
          />
          <IconButton singleClick icon={Trash2} size="sm" label="Remove step" onClick={() => onMove()} />
        </div>
        {step.unfinished !== undefined && (
          <Notice
            tone={wasTried ? 'danger' : 'warning'}
            title="Look this step over before you save"
            action={
              <Button size="sm" onClick={() => onChange({ unfinished: undefined })}>
                Mark as checked
              </Button>
            }
          >
            {step.unfinished}
          </Notice>
        )}
        <div className="grid grid-cols-[3fr_2fr] items-start gap-3">
          <Field
            label="Tool"
            error={(!tool && missing) || undefined}
            help={shorten(tool?.definition.description?.split(/(?<=\.)\s/)[0] ?? '', 160)}
          >
            <Select value={step.tool} options={options} onChange={pick} />
          </Field>
          <Field label="Step name">
            <NameInput name={step.id} taken={idsOf(steps)} onRename={onRename} />
          </Field>
        </div>
        {schema && (
          <Pane name="The form" resetKey={step.arguments}>
            <FormContext value={{ root: schema, errors, SchemaField: ArgumentField }}>
              <SchemaField
                key={step.tool}
                schema={schema}
                value={step.arguments}
                onChange={(value) => onChange({ arguments: asObject(value) })}
                pointer=""
                name=""
                label={null}
              />
            </FormContext>
          </Pane>
        )}
      </Card>
    </li>
  );
}

/** A value with a reference in it is left for the hub to judge. */
export function errorsOf({ arguments: given }: StepDraft, tool: ToolView, devices: DeviceView[]): FieldErrors {
  const found = Object.entries(errorsIn(formSchemaOf(tool, devices), given));
  return Object.fromEntries(
    found.filter(([pointer]) => !asString(pointerKeys(pointer).reduce(own, given))?.includes('${')),
  );
}

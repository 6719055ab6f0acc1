import type { DeviceView } from '../../../../app/api/views/device-view.ts';
import type { ToolView } from '../../../../app/api/views/tool-view.ts';
import type { Definition, Input } from '../../../../app/automation/workflows/workflow.ts';
import { asObject, asString, isObject, type JsonObject, own } from '../../../ui/json.ts';
import type { Shape } from '../../../ui/schema-form/shape.ts';
import { formSchemaOf } from '../form-schema.ts';

export type Source = 'inputs' | 'steps';
type Step = Definition['steps'][number];

/** `key` stays the same while a step is renamed and moved. */
export interface StepDraft extends Step {
  key: number;
  id: string;
}

/** A workflow as it stands in its editor. */
export interface WorkflowDraft extends Definition {
  steps: StepDraft[];
}

let lastKey = 0;

export function draftOf({ steps, ...rest }: Definition): WorkflowDraft {
  const draft: WorkflowDraft = { ...rest, steps: [] };
  for (const step of steps) {
    const id =
      step.id ??
      freeName(
        step.tool,
        [...steps, ...draft.steps].map((each) => each.id),
      );
    draft.steps.push({ ...step, id, key: ++lastKey });
  }
  return draft;
}

/** A file or a logged call need not name the only device, where the form does. */
export function withOnlyDevice(step: Step, tools: ToolView[], devices: DeviceView[]): Step {
  const tool = tools.find(({ name }) => name === step.tool);
  const only = tool && ['properties', 'device_name', 'default'].reduce(own, formSchemaOf(tool, devices));
  return only ? { ...step, arguments: { device_name: only, ...step.arguments } } : step;
}

export function definitionOf({ steps, ...rest }: WorkflowDraft): Definition {
  return { ...rest, steps: steps.map(({ key: _key, ...step }) => step) };
}

export function blankStep(others: StepDraft[]): StepDraft {
  return { key: ++lastKey, id: freeName('step', idsOf(others)), tool: '', arguments: {} };
}

export function idsOf(steps: StepDraft[]): string[] {
  return steps.map(({ id }) => id);
}

/** What a person types, as a name that a reference can hold. */
export function asName(text: string, longest = 60): string {
  return text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/\W/g, '_')
    .replace(/^[^A-Za-z]+/, '')
    .slice(0, longest);
}

export function freeName(wanted: string, taken: (string | undefined)[]): string {
  const stem = asName(wanted) || 'value';
  let name = stem;
  for (let number = 2; taken.includes(name); number++) name = `${stem}_${number}`;
  return name;
}

/** The steps that are done by the time this one starts. */
export function stepsBefore(steps: StepDraft[], index: number): StepDraft[] {
  const start = steps.slice(0, index + 1).findLastIndex(({ alongside }) => !alongside);
  return steps.slice(0, Math.max(0, start));
}

export function referenceTo(source: Source, name: string, path = ''): string {
  return `\${${source}.${name}${!path || path.startsWith('[') ? '' : '.'}${path}}`;
}

/** For a value that is one reference and nothing else. Its path may be half typed. */
export function referenceIn(value: unknown): { source: Source; name: string; path: string } | undefined {
  const [, source, name = '', path = ''] =
    /^\$\{ *(inputs|steps)\.(\w+)\.?([^}]*)\}$/.exec(asString(value) ?? '') ?? [];
  return source ? { source: source as Source, name, path } : undefined;
}

/** Renames an input or a step, along with every reference to it. */
export function renamed(draft: WorkflowDraft, source: Source, from: string, to: string): WorkflowDraft {
  // An even number of dollars is plain text.
  const reference = new RegExp(String.raw`((?<!\$)(?:\$\$)*\$\{ *${source}\.)${from}(?![\w-])`, 'g');
  const follow = (value: unknown): unknown => {
    if (typeof value === 'string') return value.replace(reference, `$1${to}`);
    if (Array.isArray(value)) return value.map(follow);
    return isObject(value)
      ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, follow(item)]))
      : value;
  };
  const name = (kind: Source, old: string): string => (kind === source && old === from ? to : old);
  return {
    ...draft,
    inputs: Object.fromEntries(Object.entries(draft.inputs).map(([key, input]) => [name('inputs', key), input])),
    steps: draft.steps.map((step) => ({
      ...step,
      id: name('steps', step.id),
      arguments: follow(step.arguments) as JsonObject,
    })),
  };
}

/** An input that takes what an argument does. A value that was there becomes its default. */
export function inputFor(shape: Shape, value: unknown, optional = false): Input {
  const { type, description, minimum, maximum, items, properties, required } = shape.keywords;
  const choices = shape.kind === 'enum' ? shape.choices.map((choice) => choice.value) : undefined;
  const types = ['string', 'number', 'integer', 'boolean', 'array', 'object'] as const;
  const bound = (end: unknown): number | undefined =>
    typeof end === 'number' && Math.abs(end) < Number.MAX_SAFE_INTEGER ? end : undefined;
  // A part that points into the tool's own schema would point at nothing here.
  const inner = JSON.stringify([items, properties]).includes('"$ref"') ? {} : { items, properties, required };
  const isPlain = value !== '' && !/\$\{|\[secret\]/.test(JSON.stringify(value) ?? '');
  return {
    type:
      types.find((each) => each === type) ?? types.find((each) => each === typeof (choices?.[0] ?? value)) ?? 'string',
    description: asString(description)?.slice(0, 1000),
    default: isPlain ? value : undefined,
    optional: optional || undefined,
    enum: choices,
    minimum: bound(minimum),
    maximum: bound(maximum),
    ...(asObject(inner) as Partial<Input>),
  };
}

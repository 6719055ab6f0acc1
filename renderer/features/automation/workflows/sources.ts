import type { ToolView } from '../../../../app/api/views/tool-view.ts';
import { asObject } from '../../../ui/json.ts';
import { type Shape, shapeOf } from '../../../ui/schema-form/shape.ts';
import { referenceTo, type StepDraft, type WorkflowDraft } from './draft.ts';

const DEEPEST = 3;
const MOST_FIELDS = 60;

/** Values that an argument can take in place of a fixed one. */
export interface SourceGroup {
  title: string;
  choices: { label: string; reference: string; shape: Shape }[];
}

export function sourcesOf(inputs: WorkflowDraft['inputs'], earlier: StepDraft[], tools: ToolView[]): SourceGroup[] {
  const choices = Object.entries(inputs).map(([name, input]) => ({
    label: name,
    reference: referenceTo('inputs', name),
    shape: shapeOf(input, input),
  }));
  const results = earlier.toReversed().map(({ id, tool }) => {
    const schema = tools.find(({ name }) => name === tool)?.definition.outputSchema;
    return {
      title: `Result of ${id}`,
      choices: fieldsOf(schema, schema, [])
        .slice(0, MOST_FIELDS)
        .map(({ path, shape }) => ({
          label: path || (schema ? 'All of it' : 'All of it, or a field that you name'),
          reference: referenceTo('steps', id, path),
          shape,
        })),
    };
  });
  return [{ title: 'Inputs', choices }, ...results];
}

function fieldsOf(schema: unknown, root: unknown, keys: string[]): { path: string; shape: Shape }[] {
  const shape = shapeOf(asObject(schema), root);
  const children = shape.kind === 'object' ? shape.properties.filter(({ key }) => /^[\w-]+$/.test(key)) : [];
  const first = shape.kind === 'array' && keys.length > 0 ? [{ key: '0', schema: shape.rest }] : [];
  const inner = keys.length < DEEPEST ? [...children.slice(0, MOST_FIELDS), ...first] : [];
  return [
    { path: keys.join('.'), shape },
    ...inner.flatMap((each) => fieldsOf(each.schema, root, [...keys, each.key])),
  ];
}

/** Anything can be text, and what is not known may fit. */
export function suits(source: Shape, argument: Shape): boolean {
  const [gives, takes] = [source, argument].map(kindOf);
  return !gives || !takes || gives === takes || argument.kind === 'string';
}

function kindOf(shape: Shape): string | undefined {
  if (shape.kind === 'enum') return typeof shape.choices[0]?.value;
  if (shape.kind === 'const') return typeof shape.value;
  return shape.kind === 'multi' ? 'array' : shape.kind === 'json' || shape.kind === 'union' ? undefined : shape.kind;
}

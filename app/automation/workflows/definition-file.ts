import { stringify } from 'yaml';
import { decodeText } from '../../../servers/kit/files/decode-text.ts';
import { describeIssues } from '../../../servers/kit/files/json-file.ts';
import { editorFor } from '../../clients/editors/editors.ts';
import { UserError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { isObject } from '../../protocol/messages.ts';
import { isDeeperThan } from '../../protocol/parse-message.ts';
import { type Definition, definitionSchema } from './workflow.ts';

const VERSION = 1;

/** Reads JSON, with or without comments, or YAML. `source` names the file in errors, and `name` replaces its own. */
export function readDefinition(bytes: Uint8Array, source: string, name?: string): Definition {
  const bad = (problem: string, nextStep = 'Correct it and try again.'): UserError =>
    new UserError('BAD_WORKFLOW', `${source} ${problem}.`, nextStep);
  if (bytes.length > LIMITS.workflowFileBytes) throw bad('is larger than the limit of 1 MB');
  const text = decodeText(bytes, source).replace(/\r\n?/g, '\n');
  const value = editorFor(/^\s*[{/]/.test(text) ? 'json' : 'yaml', source).parse(text);
  if (!isObject(value) || !('steps' in value)) throw bad('holds no workflow', 'A workflow has a name and steps.');
  // An alias in YAML can hold itself.
  if (isDeeperThan(value, LIMITS.workflowDepth)) throw bad(`is nested deeper than ${LIMITS.workflowDepth} levels`);
  const { version = VERSION, ...written } = value;
  if (version !== VERSION) throw bad(`is not of version ${VERSION}`, 'Update Patchbay, or correct the version.');
  const checked = definitionSchema.safeParse(name === undefined ? written : { ...written, name }, {
    error: ({ input }) => (input === undefined ? 'missing' : undefined),
  });
  if (!checked.success) throw bad(`cannot be used: ${describeIssues(checked.error)}`);
  return checked.data;
}

export function writeDefinition({ name, description, inputs, steps }: Definition): string {
  const orNothing = (value: object): object | undefined => (Object.keys(value).length > 0 ? value : undefined);
  const file = {
    version: VERSION,
    name,
    description,
    inputs: orNothing(inputs),
    steps: steps.map((step) => ({ ...step, arguments: orNothing(step.arguments) })),
  };
  return stringify(file, { lineWidth: 0, aliasDuplicateObjects: false });
}

import { UserError } from '../../errors.ts';
import type { Editor } from './editor.ts';
import { jsonEditor } from './json.ts';
import { ConfigTextError } from './text.ts';
import { tomlEditor } from './toml.ts';
import { yamlEditor } from './yaml.ts';

export type Syntax = 'json' | 'toml' | 'yaml';

const EDITORS: Record<Syntax, Editor> = { json: jsonEditor, toml: tomlEditor, yaml: yamlEditor };

/** The editor for a syntax, whose faults are CONFIG_INVALID errors that name `source` and the line. */
export function editorFor(syntax: Syntax, source: string): Editor {
  const naming =
    <Arguments extends unknown[], Result>(step: (...given: Arguments) => Result) =>
    (...given: Arguments): Result => {
      try {
        return step(...given);
      } catch (error) {
        if (!(error instanceof ConfigTextError)) throw error;
        const nextStep = 'The file was left as it is. Correct it and try again.';
        throw new UserError('CONFIG_INVALID', `${source}, ${error.message}`, nextStep, { cause: error });
      }
    };
  const { parse, get, set, remove } = EDITORS[syntax];
  return { parse: naming(parse), get: naming(get), set: naming(set), remove: naming(remove) };
}

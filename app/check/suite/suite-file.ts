import { parseDocument, stringify } from 'yaml';
import { z } from 'zod';
import { decodeText } from '../../../servers/kit/files/decode-text.ts';
import { describeIssues, parseJsonc } from '../../../servers/kit/files/json-file.ts';
import { type SavedRequest, savedRequest } from '../../activity/saved-requests.ts';
import { UserError } from '../../errors.ts';
import { objectOf } from '../../protocol/messages.ts';

const VERSION = 1;

const suiteSchema = z.strictObject({
  version: z.literal(VERSION).optional(),
  requests: z
    .array(
      savedRequest.strict().extend({
        // YAML reads a key with nothing after it as null.
        arguments: savedRequest.shape.arguments.nullish().transform((given) => given ?? {}),
        expect: savedRequest.shape.expect.nullable().transform((given) => given ?? {}),
      }),
    )
    .min(1, 'there is none to run')
    .superRefine((requests, context) => {
      const twice = [...Map.groupBy(requests, ({ name }) => name)].find(([, same]) => same.length > 1);
      if (twice) context.addIssue(`two are named "${twice[0]}"`);
    }),
});

/** Reads a suite in JSON, with or without comments, or in YAML. `name` is the file's, for errors. */
export function readSuite(bytes: Uint8Array, name: string): SavedRequest[] {
  const bad = (problem: string, nextStep = 'Correct it. Nothing was run.'): UserError =>
    new UserError('BAD_SUITE', `${name}${problem}.`, nextStep);
  const text = decodeText(bytes, name);
  const isJson = /\.jsonc?$/i.test(name) || (!isYaml(name) && /^\s*[{/]/.test(text));
  const value = isJson ? parseJsonc(text, bad) : parseYaml(text, bad);
  const { version } = objectOf(value);
  if (typeof version === 'number' && version > VERSION)
    throw bad(` is for a newer Patchbay (format ${version}; this one reads ${VERSION})`, 'Update Patchbay.');
  const checked = suiteSchema.safeParse(value ?? {}, {
    error: ({ input }) => (input === undefined ? 'missing' : undefined),
  });
  if (!checked.success) throw bad(` is not a suite: ${describeIssues(checked.error)}`);
  return checked.data.requests;
}

export function writeSuite(requests: SavedRequest[], name: string): string {
  const suite = {
    version: VERSION,
    requests: requests.map(({ name, tool, arguments: given, expect }) => ({ name, tool, arguments: given, expect })),
  };
  return isYaml(name) ? stringify(suite) : `${JSON.stringify(suite, null, 2)}\n`;
}

function isYaml(name: string): boolean {
  return /\.ya?ml$/i.test(name);
}

function parseYaml(text: string, bad: (problem: string) => UserError): unknown {
  const document = parseDocument(text.replace(/\r\n?/g, '\n'), { merge: true });
  const [error] = document.errors;
  if (error) throw bad(`, line ${error.linePos?.[0].line}, is not valid YAML: ${error.message.split(' at line ')[0]}`);
  return document.toJS();
}

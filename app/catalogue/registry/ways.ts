import { z } from 'zod';
import { describeIssues } from '../../../servers/kit/files/json-file.ts';
import { ifValid, plainText } from '../foreign-form.ts';
import type { Offer } from '../offer.ts';
import { type Argument, argumentInputs, Inputs, namedInputs, variables } from './inputs.ts';

/** One of an entry's packages or remotes: something to run, a bundle to download, or why it is neither. */
export type Way = { label: string } & (
  | { offer: Offer; bundle?: never; problem?: never }
  | { bundle: { url: string; sha256: string }; offer?: never; problem?: never }
  | { problem: string; offer?: never; bundle?: never }
);

export type About = Omit<Offer, 'form' | 'source'>;

const packageJson = z.object({
  registryType: z.string(),
  identifier: z.string(),
  version: ifValid(z.string()),
  registryBaseUrl: ifValid(z.string()),
  fileSha256: ifValid(z.hash('sha256')),
  transport: ifValid(z.object({ type: z.string() })),
  runtimeArguments: argumentInputs,
  packageArguments: argumentInputs,
  environmentVariables: namedInputs,
});

const remoteJson = z.object({ type: z.string(), url: z.string(), variables, headers: namedInputs });

interface Runner {
  label: string;
  program: string;
  /** Keeps out what the runner would take for a flag, a path or a URL. */
  identifier: RegExp;
  /** Matches the host of the public index, from which the runner fetches. An image names its own. */
  index?: RegExp;
  args(target: string, runtime: string[], variables: string[]): string[];
}

/** The command comes from here alone. An entry's `runtimeHint` could name any program, so it is never used. */
const RUNNERS = new Map<string, Runner>([
  [
    'npm',
    {
      label: 'npm package',
      program: 'npx',
      identifier: /^(?:@\w[\w.-]*\/)?\w[\w.-]*$/,
      index: /(?:^|\.)npmjs\.\w+$/,
      args: (target, runtime) => [...runtime, '-y', target],
    },
  ],
  [
    'pypi',
    {
      label: 'Python package',
      program: 'uvx',
      identifier: /^\w[\w.-]*(?:\[[\w,-]+\])?$/,
      index: /^pypi\.\w+$/,
      args: (target, runtime) => [...runtime, target],
    },
  ],
  [
    'oci',
    {
      label: 'Docker image',
      program: 'docker',
      identifier: /^\w[\w.:/@-]*$/,
      // Without -e, a variable never reaches the container.
      args: (target, runtime, names) => [
        'run',
        '-i',
        '--rm',
        ...runtime,
        ...names.flatMap((name) => ['-e', name]),
        target,
      ],
    },
  ],
]);

/** What the runners' commands have already. */
const GIVEN = ['run', '-i', '--interactive', '--rm', '-y', '--yes'];
const EXACT_VERSION = /^v?\d[\w.+!-]*$/;

export function packageWay(raw: unknown, about: About): Way {
  const { data, error } = packageJson.safeParse(raw);
  if (!data) return unreadable('Package', error);
  const { registryType, identifier, version = about.version ?? '', fileSha256, transport, registryBaseUrl } = data;
  if (registryType === 'mcpb') {
    return fileSha256
      ? { label: 'Bundle', bundle: { url: identifier, sha256: fileSha256 } }
      : { label: 'Bundle', problem: 'It has no SHA-256 hash, so its download cannot be checked.' };
  }
  const runner = RUNNERS.get(registryType);
  const type = plainText(registryType, 20);
  if (!runner) return { label: `${type} package`, problem: 'Patchbay cannot run this kind.' };
  const { label, program, index } = runner;
  const refuse = (problem: string): Way => ({ label, problem });
  if (transport && transport.type !== 'stdio')
    return refuse('It listens on a port instead of stdio. Start it yourself, then add its URL.');
  if (!runner.identifier.test(identifier)) return refuse(`"${plainText(identifier, 80)}" is not a package's name.`);
  if (index && !EXACT_VERSION.test(version)) return refuse('It names no exact version.');
  if (index && registryBaseUrl && !index.test(URL.parse(registryBaseUrl)?.hostname ?? ''))
    return refuse(`It is not in the public index, where ${program} would look for it.`);

  const inputs = new Inputs();
  const env = inputs.named(data.environmentVariables);
  const own = inputs.arguments(data.packageArguments ?? []);
  const runtime = inputs.arguments((data.runtimeArguments ?? []).filter((each) => !isGiven(each)));
  const isTagged = /[:@][^/]*$/.test(identifier) || !data.version;
  const target = index ? `${identifier}@${version}` : isTagged ? identifier : `${identifier}:${version}`;
  const source: Offer['source'] = (values) => ({
    type: 'command',
    command: program,
    args: [...runner.args(target, runtime(values), Object.keys(env(values))), ...own(values)],
    env: env(values),
  });
  return { label, offer: { ...about, needs: { program }, form: inputs.form.schema, source } };
}

export function remoteWay(raw: unknown, about: About): Way {
  const label = 'Hosted';
  const { data, error } = remoteJson.safeParse(raw);
  if (!data) return unreadable(label, error);
  if (!['streamable-http', 'sse'].includes(data.type))
    return { label, problem: `Patchbay does not know the transport "${plainText(data.type, 40)}".` };
  if (!/^(?:https?:\/\/|\{)/i.test(data.url)) return { label, problem: 'Its address is not an http or https URL.' };
  const inputs = new Inputs();
  const url = inputs.url(data.url, data.variables);
  const headers = inputs.named(data.headers);
  const source: Offer['source'] = (values) => ({ type: 'url', url: url(values), headers: headers(values) });
  return { label: data.type === 'sse' ? 'Hosted (SSE)' : label, offer: { ...about, form: inputs.form.schema, source } };
}

function isGiven({ type, name, value }: Argument): boolean {
  return GIVEN.includes((type === 'positional' ? value : (name ?? value)) ?? '');
}

function unreadable(label: string, error: z.ZodError): Way {
  return { label, problem: `Its description cannot be read: ${plainText(describeIssues(error))}.` };
}

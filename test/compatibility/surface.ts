import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { z } from 'zod';
import { loopbackRoutes } from '../../app/api/routes.ts';
import { TOOLS as AUTOMATION_TOOLS } from '../../app/automation/tools.ts';
import { buildProgram } from '../../app/cli/program.ts';
import { SEARCH_TOOLS } from '../../app/gateway/search-mode.ts';
import { BUNDLED } from '../../app/upstream/bundled.ts';
import { everythingOf, KINDS_WITH_TOOLS } from '../support/bundled-services.ts';
import { scratchFolder } from '../support/scratch.ts';
import { breaksIn, type Terms, termsOfOutput, termsOfSchema, word } from './terms.ts';

const SNAPSHOT = join(import.meta.dirname, 'surface.json');

/** By subject, such as `command add` or `tool dyson_set_speed`. */
type Surface = Record<string, Terms>;

/** One line for each subject. Many tools give the same result, and then name the first that does. */
export function saveSnapshot(surface: Surface): void {
  const first = new Map<string, string>();
  const lines = Object.keys(surface)
    .sort()
    .map((subject) => {
      const terms = JSON.stringify(surface[subject]);
      const same = first.get(terms);
      if (!same && subject.startsWith('result ')) first.set(terms, JSON.stringify(subject));
      return `${JSON.stringify(subject)}: ${subject.startsWith('result ') ? (same ?? terms) : terms}`;
    });
  writeFileSync(SNAPSHOT, `{\n${lines.join(',\n')}\n}\n`);
}

export function readSnapshot(): Surface {
  const saved = JSON.parse(readFileSync(SNAPSHOT, 'utf8'));
  return Object.fromEntries(
    Object.entries(saved).map(([subject, terms]) => [subject, typeof terms === 'string' ? saved[terms] : terms]),
  );
}

/** All that a program can be written against. */
export async function currentSurface(): Promise<Surface> {
  const surface: Surface = { routes: routes() };
  const addTool = (name: string, { inputSchema, outputSchema }) => {
    surface[`tool ${name}`] = termsOfSchema(inputSchema);
    if (outputSchema) surface[`result ${name}`] = termsOfOutput(outputSchema);
  };
  const program = buildProgram();
  for (const command of [program, ...program.commands])
    for (const name of [command.name(), ...command.aliases()]) surface[`command ${name}`] = termsOfCommand(command);

  const form = (schema) => termsOfSchema(schema && z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }));
  for (const { kind, settings, deviceKinds = [] } of BUNDLED) {
    surface[`settings ${kind}`] = form(settings);
    for (const device of deviceKinds)
      surface[`device ${device.kind}`] = { ...form(device.settings), ...form(device.preferences) };
  }

  const scratch = scratchFolder();
  for (const kind of KINDS_WITH_TOOLS) {
    const { tools, prompts } = await everythingOf(kind, scratch.path);
    for (const tool of tools) addTool(`${kind}_${tool.name}`, tool);
    for (const { name, arguments: given = [] } of prompts)
      surface[`prompt ${kind}_${name}`] = Object.fromEntries(
        given.map((each) => [each.name, each.required ? 'required' : '']),
      );
  }
  scratch.remove();
  for (const { listing } of AUTOMATION_TOOLS) addTool(`automation_${listing.name}`, listing);
  for (const tool of SEARCH_TOOLS) addTool(tool.name, tool);
  return surface;
}

export function breaksBetween(before: Surface, now: Surface): string[] {
  return Object.entries(before).flatMap(([subject, terms]) =>
    now[subject]
      ? breaksIn(terms, now[subject], subject.startsWith('result ')).map((how) => `${subject}: ${how}`)
      : `${subject} is gone`,
  );
}

function routes(): Terms {
  const { routes: all } = loopbackRoutes({}, undefined);
  return Object.fromEntries(
    all.filter(({ path }) => path !== '/*').map(({ method, path }) => [`${method} ${path}`, '']),
  );
}

/** An argument goes by its place, since its name is only for the help. */
function termsOfCommand({ registeredArguments, options }: Command): Terms {
  const terms = (types: string[], isRequired: boolean, { argChoices = [], defaultValue, variadic }) =>
    [
      ...types,
      variadic && 'values',
      isRequired && 'required',
      ...argChoices.map((choice) => `=${word(choice)}`),
      ['string', 'number'].includes(typeof defaultValue) && `default:${word(defaultValue)}`,
    ]
      .filter(Boolean)
      .join(' ');
  return Object.fromEntries([
    ...registeredArguments.map((each, index) => [`#${index + 1}`, terms(['value'], each.required, each)]),
    ...options.flatMap((each) => {
      const types = each.optional ? ['flag', 'value'] : [each.required ? 'value' : 'flag'];
      return [each.long, each.short].filter(Boolean).map((name) => [name, terms(types, each.mandatory, each)]);
    }),
  ]);
}

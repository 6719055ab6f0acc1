import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import { stagesOf } from '../../automation/workflows/order.ts';
import type { WorkflowView } from '../../automation/workflows/views.ts';
import { messageOf, UserError } from '../../errors.ts';
import { factLines } from '../describe-automation.ts';
import { api } from '../hub-api.ts';
import { note, print } from '../output.ts';

export function addWorkflowCommands(program: Command): void {
  program
    .command('workflows')
    .description('list workflows; run one with "patchbay call workflow_NAME"')
    .action(async () => {
      const views = await api.workflows.list.query();
      if (views.length === 0) note('There are none. See "patchbay save-workflow --help".');
      print(views, () => views.map(describe).join('\n\n'));
    });

  program
    .command('workflow <name>')
    .description("print a workflow's definition, as a file to edit")
    .action(async (name: string) => {
      const [{ definition }, text] = await Promise.all([
        api.workflows.get.query({ name }),
        api.workflows.file.query({ name }),
      ]);
      print(definition, () => text.trimEnd());
    });

  program
    .command('draft-workflow <calls...>')
    .description('print a definition that repeats calls, by their ids in "patchbay log"')
    .option('--name <name>', 'its name', 'my_workflow')
    .action(async (ids: string[], { name }: { name: string }) => {
      const wrong = ids.find((id) => !/^\d{1,15}$/.test(id));
      if (wrong) throw new UserError('UNKNOWN_CALL', `"${wrong}" is not the id of a call.`, 'See "patchbay log".');
      const { writeDefinition } = await import('../../automation/workflows/definition-file.ts');
      const definition = await api.workflows.fromCalls.query({ ids: ids.map(Number), name });
      print(definition, () => writeDefinition(definition).trimEnd());
      for (const { id, unfinished } of definition.steps) if (unfinished) note(`Look over step "${id}". ${unfinished}`);
    });

  program
    .command('save-workflow <file>')
    .description('save a workflow from a YAML or JSON file, or from stdin with "-"')
    .option('--name <name>', 'in place of the name in the file')
    .option('--replace', 'change the workflow that has this name')
    .addHelpText('after', EXAMPLE)
    .action(save);

  program
    .command('remove-workflow <name>')
    .description('delete a workflow')
    .action(async (name: string) =>
      print(await api.workflows.remove.mutate({ name }), (removed) => `The workflow ${removed.name} was deleted.`),
    );
}

const EXAMPLE = `
A file looks like this:
  name: copy_note
  inputs:
    path: { type: string, description: The note to copy }
  steps:
    - id: read
      tool: files_read_text_file
      arguments:
        path: \${inputs.path}
    - tool: files_write_file
      arguments:
        path: \${inputs.path}.copy
        content: \${steps.read.content}`;

async function save(file: string, { name, replace }: { name?: string; replace?: boolean }): Promise<void> {
  const bytes = await (file === '-' ? buffer(process.stdin) : readFile(file)).catch((error) => {
    throw new UserError('FILE_UNREADABLE', `${file} cannot be read: ${messageOf(error)}.`, 'Check its path.');
  });
  const { readDefinition } = await import('../../automation/workflows/definition-file.ts');
  const definition = readDefinition(bytes, file === '-' ? 'The input' : file, name);
  if (!replace && (await api.workflows.list.query()).some((each) => each.name === definition.name)) {
    const reason = `There is already a workflow "${definition.name}".`;
    throw new UserError('NAME_TAKEN', reason, 'Add --replace to change it, or --name for another.');
  }
  const saved = await api.workflows.save.mutate({ definition, replace });
  print(saved, describe);
  note(`Saved. Run it with: patchbay call ${saved.tool}`);
}

function describe({ tool, definition: { description, inputs, steps }, asks, problem }: WorkflowView): string {
  const facts = {
    Does: description.replace(/\s+/g, ' '),
    Inputs: Object.keys(inputs).join(', '),
    Steps: stagesOf(steps)
      .map((stage) => stage.map((step) => step.tool).join(' and '))
      .join(', then '),
    Asks: asks.join(', '),
    Problem: problem,
  };
  return [tool, ...factLines(facts)].join('\n');
}

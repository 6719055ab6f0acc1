import { Argument, type Command } from 'commander';
import { completionLines, SHELLS, type ShellName } from '../complete/shells.ts';
import { print } from '../output.ts';

const SET_UP = `
To load it, add a line to your shell's start-up file:
  ~/.bashrc                     eval "$(patchbay completion bash)"
  ~/.zshrc, after compinit      eval "$(patchbay completion zsh)"
  ~/.config/fish/config.fish    patchbay completion fish | source`;

export function addShellCommands(program: Command): void {
  const shellName = (): Argument => new Argument('<shell>').choices(Object.keys(SHELLS));

  program
    .command('shell')
    .description('call tools at a prompt, with completion and history')
    .action(async () => (await import('../shell/run-shell.ts')).runShell());

  program
    .command('completion')
    .description('print the script that completes commands, tools and arguments')
    .addArgument(shellName())
    .addHelpText('after', SET_UP)
    .action((shell: ShellName) => print({ shell, script: SHELLS[shell].script }, ({ script }) => script));

  program
    .command('__complete', { hidden: true })
    .addArgument(shellName())
    .argument('<line>')
    .argument('[replaced]', '', '')
    .action(async (shell: ShellName, line: string, replaced: string) =>
      print(await completionLines(program, SHELLS[shell], line, replaced), (lines) => lines.join('\n')),
    );
}

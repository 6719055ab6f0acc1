import type { Command } from 'commander';
import { UserError } from '../../errors.ts';
import { api } from '../hub-api.ts';
import { openBrowser } from '../open-browser.ts';
import { localTime, note, print, table } from '../output.ts';

const NONE = 'No tool has written a report yet.';

export function addReportCommands(program: Command): void {
  program
    .command('reports')
    .description('list the HTML reports that tools have written')
    .option('--delete <name>', 'delete one')
    .action(async (options: { delete?: string }) => {
      if (options.delete !== undefined) await api.reports.delete.mutate({ name: options.delete });
      print(await api.reports.list.query(), (reports) =>
        table(
          reports.map(({ name, writtenAt, server, title }) => ({ name, written: localTime(writtenAt), server, title })),
          options.delete === undefined ? NONE : 'No report is left.',
        ),
      );
    });

  program
    .command('report [name]')
    .description('open a report in the browser, by default the newest, and print the path of its file')
    .option('--print', 'open no browser')
    .action(async (given: string | undefined, options: { print?: boolean }) => {
      const name = given ?? (await api.reports.list.query())[0]?.name;
      if (name === undefined) throw new UserError('UNKNOWN_REPORT', NONE, 'Call a tool that writes one first.');
      const { html: _html, ...report } = await api.reports.get.query({ name });
      // Through the window, since a sandboxed browser cannot read files in a hidden folder.
      const link = new URL(await api.hub.link.mutate());
      const url = new URL(`/app/activity/reports?${new URLSearchParams({ name })}${link.hash}`, link).href;
      if (!options.print && !(await openBrowser(url)))
        note(`No browser could be opened. Open the file, or this link:\n${url}`);
      print({ ...report, url }, ({ path }) => path);
    });
}

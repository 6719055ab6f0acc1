import { Command } from 'commander';
import { IDENTITY } from '../identity.ts';
import { addApprovalCommands } from './commands/approvals.ts';
import { addAutomationCommands } from './commands/automation.ts';
import { addCallCommands } from './commands/calls.ts';
import { addCatalogueCommands } from './commands/catalogue.ts';
import { addChatCommands } from './commands/chat.ts';
import { addCheckCommands } from './commands/checks.ts';
import { addClientCommands } from './commands/clients.ts';
import { addDefinitionCommands } from './commands/definitions.ts';
import { addDeviceCommands } from './commands/devices.ts';
import { addHubCommands } from './commands/hub.ts';
import { addImportCommands } from './commands/import.ts';
import { addInspectorCommands } from './commands/inspector.ts';
import { addMonitoringCommands } from './commands/monitoring.ts';
import { addReportCommands } from './commands/reports.ts';
import { addRuleCommands } from './commands/rules.ts';
import { addServerCommands } from './commands/servers.ts';
import { addShellCommands } from './commands/shell.ts';
import { addToolCommands } from './commands/tools.ts';
import { addWorkflowCommands } from './commands/workflows.ts';
import { useJson } from './output.ts';

const GROUPS = {
  'The hub:': addHubCommands,
  'Servers:': addServerCommands,
  'Catalogue:': addCatalogueCommands,
  'Devices:': addDeviceCommands,
  'Clients:': addClientCommands,
  'Arriving and leaving:': addImportCommands,
  'Tools:': addToolCommands,
  'Automation:': addAutomationCommands,
  'Assistant:': addChatCommands,
  'Workflows:': addWorkflowCommands,
  'Rules:': addRuleCommands,
  'Approvals:': addApprovalCommands,
  'Definitions:': addDefinitionCommands,
  'Activity:': addCallCommands,
  'Reports:': addReportCommands,
  'Monitoring:': addMonitoringCommands,
  'Inspector:': addInspectorCommands,
  'Checks:': addCheckCommands,
  'Shells:': addShellCommands,
};

export function buildProgram(): Command {
  const program = new Command('patchbay')
    .description('One place for your MCP servers and LAN devices, in every AI client.')
    .version(IDENTITY.version)
    .enablePositionalOptions()
    .showHelpAfterError('Add --help to see how it is used.');
  for (const [heading, addCommands] of Object.entries(GROUPS)) addCommands(program.commandsGroup(heading));
  for (const command of [program, ...program.commands]) {
    command.option('--json', 'print the result as JSON').on('option:json', useJson);
  }
  return program;
}

import { z } from 'zod';
import { failure } from '../failure.ts';
import { defineMachineTool } from './machine-tool.ts';
import { columnsOf, linesOf, numberIn, pairsOf } from './parse.ts';
import { askSystemd, unitName, withType } from './systemd.ts';

const PROPERTIES =
  'Id,Description,LoadState,ActiveState,SubState,UnitFileState,FragmentPath,Result,MainPID,ExecMainStatus,' +
  'NRestarts,StateChangeTimestamp,MemoryCurrent,TasksCurrent';

const Service = z.object({
  name: z.string(),
  load_state: z.string(),
  active_state: z.string(),
  sub_state: z.string(),
  description: z.string(),
});

export const listServices = defineMachineTool({
  name: 'list_services',
  title: 'Services',
  description: "All of systemd's services and their states. Use it to find one that has failed, or a service's name.",
  input: {},
  output: z.object({ total: z.int(), running: z.int(), failed: z.int(), services: z.array(Service) }),
  async run(_args, { machine }) {
    const flags = ['--type=service', '--all', '--plain', '--full', '--no-legend', '--no-pager'];
    const units = await askSystemd(machine, ['systemctl', 'list-units', ...flags]);
    const services = linesOf(machine.text(units)).map((line) => {
      // Some versions mark a failed unit even in plain output.
      const [name = '', load_state = '', active_state = '', sub_state = '', rest = ''] = columnsOf(
        line.replace(/^[●*]/, ''),
        4,
      );
      return { name, load_state, active_state, sub_state, description: rest.trim() };
    });
    return {
      total: services.length,
      running: services.filter(({ sub_state }) => sub_state === 'running').length,
      failed: services.filter(({ active_state }) => active_state === 'failed').length,
      services,
    };
  },
});

export const getServiceStatus = defineMachineTool({
  name: 'get_service_status',
  title: 'Service status',
  description: "One systemd service's state, and how it last ended. For why it failed, go on to get_service_logs.",
  input: { service_name: unitName.describe('".service" may be left out.') },
  output: Service.extend({
    since: z.string().nullable().describe('In UTC. Null if its state has not changed since boot.'),
    enabled: z.string().nullable().describe('Whether it starts at boot. Null with no unit file.'),
    unit_file: z.string().nullable(),
    result: z.string().nullable(),
    exit_status: z.number().nullable(),
    restarts: z.number().nullable(),
    main_pid: z.number().nullable().describe('Null while it is not running.'),
    memory_bytes: z.number().nullable().describe('Null while it is not running, or is not counted.'),
    tasks: z.number().nullable(),
  }),
  async run({ service_name }, { machine }) {
    const name = withType(service_name);
    const show = ['env', 'TZ=UTC', 'systemctl', 'show', '--no-pager', `--property=${PROPERTIES}`, '--', name];
    const unit = pairsOf(machine.text({ ...(await askSystemd(machine, show)), program: 'systemctl' }), '=');
    if (unit.LoadState === 'not-found' && unit.ActiveState === 'inactive')
      throw failure('NOT_FOUND', `There is no ${name} on ${machine.name}.`, 'Find its name with list_services.');
    const [, date, time] = /(\d{4}-\d\d-\d\d) (\S+) UTC/.exec(unit.StateChangeTimestamp ?? '') ?? [];
    return {
      name: unit.Id ?? name,
      load_state: unit.LoadState ?? '',
      active_state: unit.ActiveState ?? '',
      sub_state: unit.SubState ?? '',
      description: unit.Description ?? '',
      since: date ? `${date}T${time}Z` : null,
      enabled: unit.UnitFileState || null,
      unit_file: unit.FragmentPath || null,
      result: unit.Result || null,
      exit_status: numberIn(unit.ExecMainStatus),
      restarts: numberIn(unit.NRestarts),
      main_pid: numberIn(unit.MainPID) || null,
      memory_bytes: counted(unit.MemoryCurrent),
      tasks: counted(unit.TasksCurrent),
    };
  },
});

/** systemd writes "not counted" as `[not set]`, or as the largest 64-bit number. */
function counted(text: string | undefined): number | null {
  return Number.isSafeInteger(numberIn(text)) ? numberIn(text) : null;
}

import type { DeviceView } from '../api/views/device-view.ts';
import type { ServerView } from '../api/views/server-view.ts';
import { count, quoted, table } from './output.ts';

export function describeServer({
  id,
  state,
  tools,
  withheldTools,
  toolsToReview,
  failure,
  warnings,
  watch,
}: ServerView): string {
  if (failure)
    return [`${failure.reason} ${failure.nextStep}`, ...failure.stderr.map((line) => `  | ${line}`)].join('\n');
  if (state === 'disabled') return `Server "${id}" is switched off.`;
  if (state === 'starting') return `Server "${id}" is still starting. See "patchbay status".`;
  const withheld =
    withheldTools > 0 ? [`${count(withheldTools, 'tool')} had to be withheld. See "patchbay tools --all".`] : [];
  const toReview =
    toolsToReview > 0 ? [`${count(toolsToReview, 'tool')} of "${id}" to review. See "patchbay changes".`] : [];
  return [
    `Server "${id}" is ${state === 'idle' ? 'on' : 'running'}, with ${count(tools, 'tool')}.`,
    ...(watch.length > 0 ? [`It restarts when its files change. See "patchbay stderr ${id}".`] : []),
    ...withheld,
    ...toReview,
    ...warnings,
  ].join('\n');
}

export function serverTable(servers: ServerView[]): string {
  const rows = servers.map(({ id, state, tools, source }) => ({
    server: id,
    state,
    tools,
    source:
      source.type === 'command'
        ? [source.command, ...source.args].map(quoted).join(' ')
        : source.type === 'url'
          ? source.url
          : 'bundled',
  }));
  return table(rows, 'No servers yet. Add one with "patchbay add", or a device with "patchbay pair".');
}

export function deviceTable(devices: DeviceView[]): string {
  const rows = devices.map(({ name, model, simulated, host, port, state }) => ({
    device: name,
    model: simulated ? `${model} (simulated)` : model,
    address: `${host}:${port}`,
    state: state.summary,
    readings: state.readings
      .slice(0, 4)
      .map(({ label, value, unit }) => `${label} ${value ?? '?'} ${unit}`.trim())
      .join(', '),
  }));
  const problems = devices.flatMap(({ name, state }) => {
    const fix = state.needsPairing ? `\n  Run: patchbay re-pair ${quoted(name)}` : '';
    const seen = state.lastSeen ? `, last seen at ${state.lastSeen}` : '';
    return state.problem ? `${name}${seen}: ${state.problem}${fix}` : [];
  });
  return [table(rows, 'No devices yet. Look for some with "patchbay discover".'), ...problems].join('\n');
}

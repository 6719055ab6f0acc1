import type { Reading } from '../../servers/kit/device-state.ts';
import type { CallSummary, Outcome } from '../activity/call-record.ts';
import type { HubState } from '../api/state-feed.ts';
import type { DeviceView } from '../api/views/device-view.ts';
import type { ServerView } from '../api/views/server-view.ts';
import type { Approval } from '../policy/approvals.ts';
import { counted, describeRequest, exactArguments, plain } from './tray-text.ts';

export const RECENT_CALLS = 5;
/** Longer lists go into a submenu, so that Pause and Quit stay on the screen. */
const MOST_INLINE = 6;
/** Each has a submenu of its own, and the rest are in the window. */
const MOST_APPROVALS = 5;
const REASON_LENGTH = 60;

const OUTCOME_WORDS: Record<Outcome, string> = {
  running: 'running',
  ok: 'done',
  error: 'failed',
  refused: 'refused',
  cancelled: 'cancelled',
  'needs-input': 'needs input',
};

export interface Snapshot {
  state: HubState;
  /** Newest first. */
  recentCalls: CallSummary[];
  runningCalls: number;
}

/** Each names its outcome instead of toggling, so a click on a stale menu does what the menu said. */
export type TrayAction =
  | { type: 'open'; screen?: string }
  | { type: 'switch'; server: string; enabled: boolean }
  | { type: 'set'; change: { paused: boolean } | { startAtLogin: boolean } }
  | { type: 'approve'; id: string; lasting: 'once' | 'always' | number }
  | { type: 'deny'; id: string }
  | { type: 'stop-all' }
  | { type: 'quit' };

/** A row with neither an action nor a submenu is a caption. */
export interface Row {
  label: string;
  action?: TrayAction;
  checked?: boolean;
  submenu?: Row[];
}

export interface TrayModel {
  icon: 'idle' | 'busy' | 'attention' | 'paused';
  tooltip: string;
  /** Shown with a line between them. */
  groups: Row[][];
}

export function trayModel({ state, recentCalls, runningCalls }: Snapshot): TrayModel {
  const { paused, servers, devices, desktop, approvals } = state;
  const troubles = troubleRows(state);
  const needsAttention = troubles.length + approvals.length > 0;
  const icon = paused ? 'paused' : needsAttention ? 'attention' : runningCalls > 0 ? 'busy' : 'idle';
  const headline = {
    paused: 'Patchbay is paused',
    attention:
      approvals.length > 0
        ? `Patchbay has ${counted(approvals.length, 'call')} for you to approve`
        : 'Patchbay needs attention',
    busy: `Patchbay is running ${counted(runningCalls, 'call')}`,
    idle: 'Patchbay is ready',
  }[icon];
  const enabled = servers.filter((server) => server.enabled);
  const tools = enabled.reduce((sum, server) => sum + server.tools, 0);
  const totals = `${enabled.length} of ${counted(servers.length, 'server')} on, ${counted(tools, 'tool')}`;
  const startsAtLogin = desktop?.startsAtLogin ?? false;
  const groups: Row[][] = [
    // First, so that it is always in the same place.
    state.canStopAll ? [{ label: 'Stop all', action: { type: 'stop-all' } }] : [],
    approvalRows(approvals),
    [{ label: headline }, ...(servers.length > 0 ? [{ label: totals }] : [])],
    [
      { label: 'Open Patchbay', action: { type: 'open' } },
      { label: paused ? 'Resume' : 'Pause', action: { type: 'set', change: { paused: !paused } } },
    ],
    section('Needs attention', troubles),
    servers.length > 0 ? section('Servers', servers.map(switchRow)) : [link('Add a server…', 'servers')],
    section('Devices', devices.map(deviceRow)),
    recentCalls.length > 0
      ? [{ label: 'Recent calls', submenu: [...recentCalls.map(callRow), link('Show all', 'activity')] }]
      : [],
    [
      {
        label: 'Start at login',
        checked: startsAtLogin,
        action: { type: 'set', change: { startAtLogin: !startsAtLogin } },
      },
      { label: 'Quit Patchbay', action: { type: 'quit' } },
    ],
  ];
  return { icon, tooltip: headline, groups: groups.filter((rows) => rows.length > 0) };
}

function approvalRows(approvals: Approval[]): Row[] {
  const more = approvals.length - MOST_APPROVALS;
  return [
    ...approvals.slice(0, MOST_APPROVALS).map(approvalRow),
    ...(more > 0 ? [link(`${more} more waiting…`, 'rules/approvals')] : []),
  ];
}

/** What a menu cannot show in full, it does not offer to approve. */
function approvalRow(approval: Approval): Row {
  const { id } = approval;
  const lines = exactArguments(approval);
  const approve = (label: string, lasting: 'once' | 'always' | number): Row => ({
    label,
    action: { type: 'approve', id, lasting },
  });
  const choices = lines
    ? [
        ...lines.map((label) => ({ label })),
        approve('Approve once', 'once'),
        approve('Approve this tool for 15 minutes', 15 * 60),
        approve('Approve this tool for 1 hour', 3600),
        approve('Always approve this tool', 'always'),
      ]
    : [{ label: 'This menu cannot show the call in full' }];
  return {
    label: describeRequest(approval),
    submenu: [
      ...choices,
      link('Review in the window…', `rules/approvals/${id}`),
      { label: 'Deny', action: { type: 'deny', id } },
    ],
  };
}

function troubleRows({ servers, devices, questions, problems, limitWarnings }: HubState): Row[] {
  const enabled = servers.filter((server) => server.enabled);
  const failing = enabled.filter(({ state }) => state === 'failed' || state === 'needs-sign-in');
  // A device whose server is off or failing is no trouble of its own.
  const working = new Set(enabled.filter((server) => !failing.includes(server)).map(({ id }) => id));
  const offline = devices.filter(({ family, state }) => working.has(family ?? '') && !state.online && state.problem);
  return [
    // The window shows a question over whatever screen it is on.
    ...questions.map(({ server }) => link(`${plain(server)} is waiting for your answer`)),
    ...failing.map((server) => link(serverTrouble(server), `servers/${server.id}`)),
    ...enabled
      .filter(({ toolsToReview }) => toolsToReview > 0)
      .map(({ id, toolsToReview }) =>
        link(`${plain(id)}: ${counted(toolsToReview, 'tool')} to review`, 'tools/review'),
      ),
    ...offline.map((device) =>
      link(
        `${deviceName(device)} ${device.state.needsPairing ? 'needs its credential again' : 'is offline'}`,
        'devices',
      ),
    ),
    ...problems.map((problem) =>
      link(plain(problem, REASON_LENGTH), limitWarnings.includes(problem) ? 'rules/clients' : 'settings'),
    ),
  ];
}

function serverTrouble({ id, state, failure }: ServerView): string {
  if (state === 'needs-sign-in') return `Sign in to ${plain(id)}…`;
  const reason = failure?.reason.replace(`Server "${id}" `, '') ?? 'has failed';
  return `${plain(id)}: ${plain(reason, REASON_LENGTH)}`;
}

function switchRow({ id, enabled }: ServerView): Row {
  return { label: plain(id), checked: enabled, action: { type: 'switch', server: id, enabled: !enabled } };
}

function deviceRow(device: DeviceView): Row {
  const { summary, readings } = device.state;
  const label = `${deviceName(device)}: ${plain(summary)}`;
  if (readings.length === 0) return link(label, 'devices');
  return { label, submenu: readings.map((reading) => link(describeReading(reading), 'devices')) };
}

function deviceName({ name, simulated }: DeviceView): string {
  const shown = plain(name);
  return simulated && !/^simulated\b/i.test(shown) ? `${shown} (simulated)` : shown;
}

function describeReading({ label, value, unit, reason, level }: Reading): string {
  if (value === null) return `${plain(label)}: ${plain(reason ?? 'no reading')}`;
  return `${plain(label)}: ${plain(`${value} ${unit}`)}${level ? ` (${plain(level)})` : ''}`;
}

function callRow({ id, tool, client, outcome }: CallSummary): Row {
  return link(`${plain(tool, 45)} from ${plain(client, 24)}: ${OUTCOME_WORDS[outcome]}`, `activity/${id}`);
}

function section(title: string, rows: Row[]): Row[] {
  if (rows.length > MOST_INLINE) return [{ label: `${title} (${rows.length})`, submenu: rows }];
  return rows.length > 0 ? [{ label: title }, ...rows] : [];
}

function link(label: string, screen?: string): Row {
  return { label, action: { type: 'open', screen } };
}

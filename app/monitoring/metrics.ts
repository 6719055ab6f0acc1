import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { EndedCall } from '../activity/activity.ts';
import type { HubState } from '../api/state-feed.ts';

const MOST = { clients: 100, servers: 500, tools: 2000 };
const LONGEST_LABEL = 100;
const SECONDS = [0.005, 0.025, 0.1, 0.5, 1, 5, 30, 120];

/** Prometheus metrics. Anyone can make up a client's or a tool's name, so each label has a limit of values. */
export class Metrics {
  readonly #registry = new Registry();
  readonly #labels = { client: bounded(MOST.clients), server: bounded(MOST.servers), tool: bounded(MOST.tools) };
  readonly #calls = new Counter(this.#about('calls_total', 'Calls that have ended', 'server', 'tool', 'outcome'));
  readonly #byClient = new Counter(this.#about('client_calls_total', 'The same calls by client', 'client', 'outcome'));
  readonly #durations = new Histogram({
    ...this.#about('call_duration_seconds', 'How long answered calls took', 'server'),
    buckets: SECONDS,
  });
  readonly #running = new Gauge(this.#about('calls_running', 'Calls in flight'));
  readonly #approvals = new Gauge(this.#about('approvals_waiting', 'Calls that wait for a person'));
  readonly #clients = new Gauge(this.#about('clients_connected', 'Clients with an open session'));
  readonly #paused = new Gauge(this.#about('paused', '1 while Patchbay is paused'));
  readonly #servers = new Gauge(this.#about('server_state', '1 for the state that a server is in', 'server', 'state'));
  readonly #devices = new Gauge(this.#about('device_online', '1 while a device is online', 'kind', 'device'));
  // Not the library's default set, whose event-loop timer would keep an idle hub awake.
  readonly #memory = new Gauge(this.#about('resident_memory_bytes', "The hub's own memory"));
  readonly #cpu = new Counter(this.#about('cpu_seconds_total', "The hub's own processor time"));

  count(calls: EndedCall[]): void {
    for (const { client, outcome, durationMs, ...call } of calls.map(({ summary }) => summary)) {
      const server = call.server === null ? '(none)' : this.#labels.server(call.server);
      const tool = call.server === null ? '(none)' : this.#labels.tool(call.tool);
      this.#calls.inc({ server, tool, outcome });
      this.#byClient.inc({ client: this.#labels.client(client), outcome });
      if (outcome === 'ok' || outcome === 'error') this.#durations.observe({ server }, (durationMs ?? 0) / 1000);
    }
  }

  async respond(state: HubState, running: number): Promise<Response> {
    this.#running.set(running);
    this.#approvals.set(state.approvals.length);
    this.#clients.set(state.connectedClients.length);
    this.#paused.set(Number(state.paused));
    this.#memory.set(process.memoryUsage.rss());
    for (const metric of [this.#servers, this.#devices, this.#cpu]) metric.reset();
    const { user, system } = process.cpuUsage();
    this.#cpu.inc((user + system) / 1e6);
    for (const server of state.servers) this.#servers.set({ server: server.id, state: server.state }, 1);
    for (const { kind, name, state: live } of state.devices)
      this.#devices.set({ kind, device: name }, Number(live.online));
    return new Response(await this.#registry.metrics(), { headers: { 'content-type': this.#registry.contentType } });
  }

  #about(
    name: string,
    help: string,
    ...labelNames: string[]
  ): { name: string; help: string; labelNames: string[]; registers: Registry[] } {
    return { name: `patchbay_${name}`, help, labelNames, registers: [this.#registry] };
  }
}

/** Lets the first `most` values through, and gives one stand-in for all later ones. */
function bounded(most: number): (value: string) => string {
  const seen = new Set<string>();
  return (whole) => {
    const value = whole.slice(0, LONGEST_LABEL).toWellFormed();
    if (seen.size < most) seen.add(value);
    return seen.has(value) ? value : '(other)';
  };
}

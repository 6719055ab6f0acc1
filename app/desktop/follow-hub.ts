import { log } from '../log.ts';
import type { DesktopHub } from './take-over.ts';
import { RECENT_CALLS, type Snapshot } from './tray-menu.ts';

/** Reports what the tray shows: once before this resolves, and then at every change. */
export async function followHub({ api, feed }: DesktopHub, report: (snapshot: Snapshot) => void): Promise<void> {
  const running = new Set<number>();
  let recentCalls = await api.calls.list({ limit: RECENT_CALLS });
  let { state } = feed;
  const follow = async (): Promise<void> => {
    for await (const event of await api.hub.events()) {
      if (event.type === 'state') state = event.state;
      else {
        for (const { id, outcome } of event.calls) outcome === 'running' ? running.add(id) : running.delete(id);
        const latest = new Map([...recentCalls, ...event.calls].map((call) => [call.id, call]));
        recentCalls = [...latest.values()].sort((a, b) => b.id - a.id).slice(0, RECENT_CALLS);
      }
      report({ state, recentCalls, runningCalls: running.size });
    }
  };
  report({ state, recentCalls, runningCalls: 0 });
  follow().catch(log.fault);
}

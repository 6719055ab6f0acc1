import type { Activity } from '../activity/activity.ts';
import type { ServerCall, Stage } from './stage.ts';

/** Tells of a stop before it is sent, so that whatever would start its device again can end first. */
export function announceStop(activity: Activity): Stage<ServerCall> {
  return (call, next) => {
    activity.emit('stop', { server: call.entry.server.id, withinCalls: call.caller.withinCalls ?? [] });
    return next(call);
  };
}

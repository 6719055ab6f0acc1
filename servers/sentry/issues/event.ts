import { z } from 'zod';
import { listOf, maybe, maybeNumber, maybeText } from '../../kit/http/shapes.ts';
import { shortened } from '../../kit/shortened.ts';

const MOST_FRAMES = 40;
const MOST_TRACES = 10;
const LONGEST_TEXT = 2000;
const PERSONAL_TAG = /^(?:user|url|ip)\b|email/i;

const SentFrame = z.object({
  filename: maybeText,
  absPath: maybeText,
  module: maybeText,
  function: maybeText,
  lineNo: maybeNumber,
  colNo: maybeNumber,
  inApp: maybe(z.boolean()),
  context: maybe(z.array(z.tuple([z.number(), maybeText]))),
});

/** An exception or a thread. */
const SentTrace = z.object({
  id: maybe(z.union([z.string(), z.number()])),
  threadId: maybe(z.union([z.string(), z.number()])),
  type: maybeText,
  value: maybeText,
  name: maybeText,
  crashed: maybe(z.boolean()),
  current: maybe(z.boolean()),
  mechanism: maybe(z.object({ handled: z.boolean() })),
  stacktrace: maybe(z.object({ frames: listOf(maybe(SentFrame)) })),
});
type SentTrace = z.output<typeof SentTrace>;

const SentData = z.object({ values: maybe(z.array(maybe(SentTrace))), value: maybe(SentTrace), formatted: maybeText });

export const SentEvent = z.object({
  eventID: z.string(),
  dateCreated: maybeText,
  platform: maybeText,
  release: maybe(z.object({ version: z.string() })),
  tags: listOf(maybe(z.object({ key: z.string(), value: z.string() }))),
  entries: listOf(z.object({ type: z.string(), data: z.unknown().optional() })),
});

const text = z.string().nullable();
const Frame = z.object({
  function: text,
  module: text,
  file: text,
  line: z.number().nullable(),
  column: z.number().nullable(),
  in_app: z.boolean().nullable(),
  code: text,
});
const Trace = z.object({
  type: text,
  value: text,
  handled: z.boolean().nullable(),
  thread: text,
  frames: z.array(Frame).describe('The failing frame first, then its callers.'),
  frames_left_out: z.int(),
});

export const Event = z.object({
  id: z.string(),
  time: text,
  platform: text,
  release: text,
  message: text,
  stack_trace: z.array(Trace).describe('The exception that was finally thrown, then its causes.'),
  tags: z.record(z.string(), z.string()),
});

/** Leaves out the user, the request and local variables, which can hold personal data. */
export function eventOf(sent: z.output<typeof SentEvent>): z.output<typeof Event> {
  const dataOf = (type: string): z.output<typeof SentData> | undefined =>
    SentData.safeParse(sent.entries.find((entry) => entry.type === type)?.data).data;
  const tracesIn = (type: string): SentTrace[] => {
    const data = dataOf(type);
    return (data?.values ?? [data?.value]).flatMap((each) => each ?? []);
  };
  const tags = sent.tags.flatMap((tag) => (tag && !PERSONAL_TAG.test(tag.key) ? [[tag.key, tag.value]] : []));
  return {
    id: sent.eventID,
    time: sent.dateCreated,
    platform: sent.platform,
    release: sent.release?.version ?? null,
    message: brief(dataOf('message')?.formatted),
    stack_trace: stackTrace(tracesIn('exception').reverse().slice(0, MOST_TRACES), tracesIn('threads')),
    tags: Object.fromEntries(tags),
  };
}

function stackTrace(exceptions: SentTrace[], threads: SentTrace[]): z.output<typeof Trace>[] {
  const usable = threads.filter(hasFrames);
  const [thrown, ...causes] = exceptions;
  const thread =
    usable.find(({ id }) => id !== null && String(id) === String(thrown?.threadId)) ??
    usable.find(({ crashed }) => crashed) ??
    usable.find(({ current }) => current) ??
    usable[0];
  if (!thread || (thrown && hasFrames(thrown))) return exceptions.map(traceOf);
  // Native crashes and hangs keep their stack with the thread.
  const name = thread.name ?? (thread.id === null ? null : String(thread.id));
  return [{ ...(thrown ?? thread), name, stacktrace: thread.stacktrace }, ...causes].map(traceOf);
}

function hasFrames({ stacktrace }: SentTrace): boolean {
  return Boolean(stacktrace?.frames.length);
}

function traceOf({ type, value, mechanism, name, stacktrace }: SentTrace): z.output<typeof Trace> {
  const all = (stacktrace?.frames ?? []).flatMap((frame) => frame ?? []).reverse();
  // In a long stack, the app's own frames say more than a framework's.
  const kept = all.filter(({ inApp }, depth) => all.length <= MOST_FRAMES || depth < MOST_FRAMES / 2 || inApp);
  const frames = kept.slice(0, MOST_FRAMES).map((frame) => ({
    function: frame.function,
    module: frame.module,
    file: frame.filename ?? frame.absPath,
    line: frame.lineNo,
    column: frame.colNo,
    in_app: frame.inApp,
    code: brief(frame.context?.find(([line]) => line === frame.lineNo)?.[1]?.trim(), 200),
  }));
  return {
    type,
    value: brief(value),
    handled: mechanism?.handled ?? null,
    thread: name,
    frames,
    frames_left_out: all.length - frames.length,
  };
}

function brief(text: string | null | undefined, longest = LONGEST_TEXT): string | null {
  return typeof text === 'string' ? shortened(text, longest) : null;
}

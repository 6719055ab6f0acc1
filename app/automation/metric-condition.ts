import type { DeviceState } from '../../servers/kit/device-state.ts';
import type { Metric } from '../../servers/kit/manifest.ts';
import { type Condition, compareNumbers, comparisonsIn, decide, readCondition } from '../conditions/condition.ts';
import { messageOf, UserError } from '../errors.ts';

export interface MetricNow extends Omit<Metric, 'reading'> {
  /** Null while the reading is missing or stale. */
  value: number | null;
}

/** What is wrong with the form of a trigger's condition, if anything. */
export function conditionProblem(text: string): string | undefined {
  try {
    parse(text);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** The metrics that a condition names. Refuses one that cannot be read, or that names any but these. */
export function metricsIn<M extends Pick<Metric, 'name'>>(text: string, metrics: M[]): M[] {
  const choices = `The metrics are: ${metrics.map(({ name }) => name).join(', ')}.`;
  const problem = conditionProblem(text);
  if (problem) throw new UserError('BAD_CONDITION', `The condition cannot be read: ${problem}.`, choices);
  const named = comparisonsIn(parse(text)).map(({ name }) => {
    const metric = findMetric(metrics, name);
    if (!metric) throw new UserError('UNKNOWN_METRIC', `There is no metric "${name}".`, choices);
    return metric;
  });
  return [...new Set(named)];
}

/** Null where the answer depends on a reading that is missing. */
export function holds(text: string, metrics: Pick<MetricNow, 'name' | 'value'>[]): boolean | null {
  const answer = decide(parse(text), ({ name, operator, value }) => {
    const actual = findMetric(metrics, name)?.value;
    return typeof actual === 'number' ? compareNumbers(actual, operator, Number(value)) : undefined;
  });
  return answer ?? null;
}

export function metricsNow(metrics: Metric[], { online, readings, readingsFreshUntil }: DeviceState): MetricNow[] {
  const isFresh = online && (!readingsFreshUntil || Date.now() < Date.parse(readingsFreshUntil));
  return metrics.map(({ reading, ...metric }) => ({
    ...metric,
    value: isFresh ? (readings.find(({ key }) => key === reading)?.value ?? null) : null,
  }));
}

function parse(text: string): Condition {
  const condition = readCondition(text, 'humidity > 60 AND NOT temperature < 18');
  for (const { name, operator, value } of comparisonsIn(condition)) {
    if (operator === 'contains' || typeof value !== 'number')
      throw new Error(`${name} can only be compared with a number`);
  }
  return condition;
}

/** People write a name as they see it on a card, with capitals and a point. */
function findMetric<M extends Pick<Metric, 'name'>>(metrics: M[], written: string): M | undefined {
  const fold = (name: string): string => name.toLowerCase().replace(/[._-]/g, '');
  return metrics.find(({ name }) => fold(name) === fold(written));
}

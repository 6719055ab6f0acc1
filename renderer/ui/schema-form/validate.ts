import { check, type Finding } from './check.ts';
import { explain } from './explain.ts';
import { childPointer, type FieldErrors, isWithin } from './pointer.ts';

const MOST_FINDINGS = 2000;
const MISSING_KEY = /does not have (?:required property )?"(.*)"\.$/s;

/**
 * What is wrong with a value, in plain words for each field. It is empty when nothing is. What a broken, endless or
 * costly schema keeps it from checking is left for the server to judge.
 */
export function validate(schema: unknown, value: unknown): FieldErrors {
  if (value === undefined) return { '': 'Required.' };
  try {
    const errors: FieldErrors = {};
    for (const finding of mostTelling(check(schema, value).slice(0, MOST_FINDINGS))) {
      const pointer = decodeURIComponent(finding.instanceLocation.slice(1));
      const missingKey = /^(required|depend)/.test(finding.keyword) ? MISSING_KEY.exec(finding.error)?.[1] : undefined;
      const message = missingKey === undefined ? explain(finding, finding.rule) : 'Required.';
      if (message) errors[missingKey === undefined ? pointer : childPointer(pointer, missingKey)] ??= message;
    }
    return errors;
  } catch {
    return {};
  }
}

/** A failed union lists the faults of every branch. This keeps those of the branch that the value was meant for. */
function mostTelling(findings: Finding[]): Finding[] {
  const kept: Finding[] = [];
  let next = 0;
  for (const [index, finding] of findings.entries()) {
    if (index < next) continue;
    const isUnion = finding.keyword === 'anyOf' || finding.keyword === 'oneOf';
    const speaksForItself = ['propertyNames', 'contains', 'minContains'].includes(finding.keyword);
    const inner = isUnion || speaksForItself ? findingsInside(finding, findings.slice(index + 1)) : [];
    next = index + 1 + inner.length;
    const fitsSeveral = /\([1-9]\d* matches\)/.test(finding.error);
    kept.push(...((isUnion && !fitsSeveral && closestBranch(finding, inner)) || [finding]));
  }
  return kept;
}

function findingsInside(parent: Finding, following: Finding[]): Finding[] {
  const end = following.findIndex(
    ({ keyword, keywordLocation, instanceLocation }) =>
      !isWithin(instanceLocation, parent.instanceLocation) ||
      (keyword !== 'false' && !isWithin(keywordLocation, parent.keywordLocation)),
  );
  return end < 0 ? following : following.slice(0, end);
}

function closestBranch(union: Finding, inner: Finding[]): Finding[] | undefined {
  let current = '';
  const byBranch = Map.groupBy(inner, ({ keyword, keywordLocation }) => {
    // A `false` schema reports no place of its own, and follows the finding that announces it.
    if (keyword !== 'false') current = keywordLocation.slice(union.keywordLocation.length).split('/')[1] ?? '';
    return current;
  });
  const isRuledOut = (branch: Finding[]): boolean =>
    branch.some(
      ({ keyword, instanceLocation }) =>
        instanceLocation === union.instanceLocation && ['type', 'const', 'false'].includes(keyword),
    );
  const branches = [...byBranch.values()].map(mostTelling);
  const possible = branches.filter((branch) => !isRuledOut(branch));
  if (possible.length > 0) return possible.toSorted((a, b) => distance(a) - distance(b))[0];
  // Of "this or null", only "this" is worth telling.
  const notNull = branches.filter(
    (branch) => !branch.some(({ keyword, rule }) => keyword === 'type' && rule === 'null'),
  );
  return notNull.length === 1 ? notNull[0] : undefined;
}

/** A wrong tag outweighs any number of other faults. */
function distance(branch: Finding[]): number {
  const isWrongTag = ({ keyword, rule }: Finding): boolean =>
    keyword === 'const' || (keyword === 'enum' && Array.isArray(rule) && rule.length === 1);
  return branch.length + branch.filter(isWrongTag).length * MOST_FINDINGS;
}

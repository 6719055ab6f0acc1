import type { Rule } from './schema.ts';

/** A rule in a line, such as `ask before fan_set_speed when speed > 7, for everyone`. */
export function describeRule(rule: Rule): string {
  const { tools, server, client, role } = rule;
  const whole = server ? `server ${server}` : 'every tool';
  const target = tools === '*' ? whole : server ? `${tools} of ${whole}` : tools;
  const who = client ? `client ${client}` : role ? `role ${role}` : 'everyone';
  return `${effectOf(rule, target)}, for ${who}`;
}

function effectOf(rule: Rule, target: string): string {
  switch (rule.kind) {
    case 'permit':
      return `${rule.action === 'ask' ? 'ask before' : rule.action} ${target}${rule.when ? ` when ${rule.when}` : ''}`;
    case 'grant':
      return `${target} is approved${rule.until ? ` until ${new Date(rule.until).toLocaleString('sv')}` : ''}`;
    case 'note':
      return `add a note to results of ${target}`;
    case 'mask':
      return `${rule.partly ? 'partly hide' : 'remove'} ${[...rule.fields, ...rule.patterns].join(', ')} in results of ${target}`;
    case 'rate':
      return `at most ${rule.calls} calls to ${target} in ${rule.seconds} s`;
    case 'cache':
      return `cache read-only results of ${target} for ${rule.seconds} s`;
    case 'once':
      return `refuse a repeat of ${target} within ${rule.seconds} s`;
    case 'cap':
      return `cap results of ${target} at ${rule.bytes} bytes`;
  }
}

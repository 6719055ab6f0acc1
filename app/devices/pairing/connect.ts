import { z } from 'zod';
import type { DeviceKind, Settings } from '../../../servers/kit/device-kind.ts';
import { displayName } from '../../api/trpc.ts';
import { checkSettings, splitSecrets } from '../../upstream/manifests.ts';
import { checkPreferences, NO_FIELDS, within, without } from '../device-settings.ts';
import { checkName, freeName } from '../names.ts';
import type { FlowParts, Known, Next, Stage } from './stage.ts';

export const Name = displayName.meta({
  title: 'Name',
  description: 'What you will call it when you talk to a client.',
});

interface ConnectOptions {
  /** The settings are on the form. Otherwise a way has found them, and they stay in the hub. */
  byHand?: boolean;
  more?(): Stage | undefined;
}

/** Asks for what is still missing, proves the connection, puts the family's question, and saves. */
export function connectStage(
  { devices, pairer }: FlowParts,
  kind: DeviceKind,
  known: Known,
  { byHand, more }: ConnectOptions,
): Stage {
  const { again } = known;
  const where = z.object({
    ...(!again && { name: Name }),
    host: z.string().meta({ title: 'Address' }),
    port: z.int().min(1).max(65_535).default(kind.defaultPort).meta({ title: 'Port' }),
  });
  const shown = byHand ? within(kind.settings, { ...again?.settings, ...known.settings }) : {};
  const address = { host: known.host ?? again?.host, port: known.port ?? again?.port };
  const isFound = known.host !== undefined && known.model !== undefined;
  const folded = [...(isFound ? ['host', 'port'] : []), ...Object.keys(shown)];

  async function submit(values: Settings, signal: AbortSignal): Promise<Next> {
    const checked = checkSettings(where, within(where, values));
    const { name = '', host, port } = checked as { name?: string; host: string; port: number };
    if (!again) checkName(devices.all, name);
    const settings = { ...within(kind.settings, known.settings ?? {}), ...without(where, values) };
    const attempt = { kind: kind.kind, id: known.id, host, port, settings };
    const { proven, warnings, question } = await pairer.prove(attempt, signal, again && devices.latest(again));

    async function save(answers: Settings): Promise<Next> {
      const whole = { ...proven, settings: { ...proven.settings, ...answers } };
      const device = await (again ? devices.replace(again, whole) : devices.add(name, whole));
      return { device, warnings, more: more?.() };
    }
    if (!question) return save({});
    const preferred = within(kind.preferences ?? NO_FIELDS, proven.settings);
    return {
      ...question,
      action: again ? 'Save' : 'Add',
      values: splitSecrets(question.form, within(question.form, preferred)).plain,
      async submit(answers) {
        if (question.optional && Object.keys(answers).length === 0) return save({});
        return save(checkPreferences(kind, { ...preferred, ...checkSettings(question.form, answers) }));
      },
    };
  }

  const notFound = `${known.id} did not announce itself. Look up its address in your router's list of devices.`;
  return {
    title: again ? `Re-pair ${again.name}` : `Add ${known.model ?? `a ${kind.title}`}`,
    description: `Patchbay tests the connection first. If that fails, nothing is ${again ? 'changed' : 'saved'}.`,
    action: again ? 'Test and save' : 'Test and add',
    warnings: byHand || address.host !== undefined ? [] : [notFound],
    form: byHand ? where.extend(settingsFields(kind, again?.secrets ?? [])) : where,
    values: { ...shown, ...address, name: known.name && !again ? freeName(devices.all, known.name) : undefined },
    folded:
      folded.length > 0 ? { label: isFound ? `Found at ${known.host}` : 'Other settings', keys: folded } : undefined,
    takesSettings: true,
    submit,
  };
}

/** A secret that is stored need not be typed again. */
function settingsFields({ settings }: DeviceKind, stored: string[]): z.ZodRawShape {
  const fields = Object.entries(settings.shape as Record<string, z.ZodType>).map(([key, field]) => {
    if (!stored.includes(key)) return [key, field];
    const description = [field.meta()?.description, 'Leave it empty to keep the stored one.'].join(' ').trim();
    return [key, field.optional().meta({ ...field.meta(), description })];
  });
  return Object.fromEntries(fields);
}

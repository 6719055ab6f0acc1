import type { Tool } from '../../protocol/definitions.ts';
import { objectOf } from '../../protocol/messages.ts';
import type { ToolTuning } from '../../settings/tuning.ts';

/** A definition with the person's own wording and arguments. A fixed argument leaves the schema. */
export function tuned(definition: Tool, label: string, tuning: ToolTuning | undefined): Tool {
  if (!label && !tuning) return definition;
  const { description = definition.description, prefix, suffix, fixed = {}, defaults = {} } = tuning ?? {};
  const text = [label && `[${label}]`, prefix, description, suffix].filter(Boolean).join(' ');
  const worded = { ...definition, description: text || undefined };
  const preset = Object.keys({ ...fixed, ...defaults });
  if (preset.length === 0) return worded;
  const { properties, required } = definition.inputSchema;
  const open = Object.entries(objectOf(properties)).filter(([name]) => !Object.hasOwn(fixed, name));
  const inputSchema = {
    ...definition.inputSchema,
    properties: Object.fromEntries(
      open.map(([name, schema]) => [
        name,
        Object.hasOwn(defaults, name) ? { ...objectOf(schema), default: defaults[name] } : schema,
      ]),
    ),
    ...(Array.isArray(required) && { required: required.filter((name) => !preset.includes(name)) }),
  };
  return { ...worded, inputSchema };
}

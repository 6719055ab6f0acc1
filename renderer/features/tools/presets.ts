import type { ToolView } from '../../../app/api/views/tool-view.ts';
import { asObject, type JsonObject, own, parseJson } from '../../ui/json.ts';

/** What the person has set for one argument. */
export interface Preset {
  name: string;
  mode: 'open' | 'defaults' | 'fixed';
  text: string;
  schema: JsonObject;
}

export function presetsOf({ definition, untuned, tuning }: ToolView): Preset[] {
  const properties = asObject((untuned ?? definition).inputSchema.properties);
  return Object.keys({ ...properties, ...tuning?.defaults, ...tuning?.fixed }).map((name) => {
    const schema = asObject(own(properties, name));
    const mode = (['fixed', 'defaults'] as const).find((each) => Object.hasOwn(tuning?.[each] ?? {}, name));
    const value = mode && own(tuning?.[mode], name);
    const text = schema.type === 'string' && typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
    return { name, mode: mode ?? 'open', text, schema };
  });
}

/** Text is taken as it is for a string, and otherwise as JSON where it is that. The hub checks it against the schema. */
export function valuesOf(presets: Preset[], mode: Preset['mode']): JsonObject {
  const read = ({ text, schema }: Preset): unknown => {
    const { value = text } = schema.type === 'string' ? {} : parseJson(text);
    return value;
  };
  return Object.fromEntries(
    presets.filter((preset) => preset.mode === mode).map((preset) => [preset.name, read(preset)]),
  );
}

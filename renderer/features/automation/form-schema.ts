import type { DeviceView } from '../../../app/api/views/device-view.ts';
import type { ToolView } from '../../../app/api/views/tool-view.ts';
import { asArray, asObject, type JsonObject, own } from '../../ui/json.ts';
import { type FieldErrors, pointerKeys } from '../../ui/schema-form/pointer.ts';
import { validate } from '../../ui/schema-form/validate.ts';

/** A tool's schema for a stored call, which names its device unless it is a stop. It starts at `likely` if that is one of them. */
export function formSchemaOf(
  { server, definition, isStop }: ToolView,
  devices: DeviceView[],
  likely?: string,
): JsonObject {
  const schema = definition.inputSchema;
  const { device_name: takesDevice, idempotency_key: _key, ...properties } = asObject(schema.properties);
  const names = devices.filter(({ family }) => family === server).map(({ name }) => name);
  if (!takesDevice || names.length === 0) return schema;
  const start = names.length === 1 ? names[0] : names.find((name) => name === likely);
  return {
    ...schema,
    properties: {
      device_name: { type: 'string', title: 'Device', enum: names, default: isStop ? undefined : start },
      ...properties,
    },
    required: [...asArray(schema.required), ...(isStop ? [] : ['device_name'])],
  };
}

/** A secret that is hidden here is left for the hub to judge, which has its value. */
export function errorsIn(schema: JsonObject, value: unknown): FieldErrors {
  const found = Object.entries(validate(schema, value ?? {}));
  return Object.fromEntries(found.filter(([pointer]) => pointerKeys(pointer).reduce(own, value) !== '[secret]'));
}

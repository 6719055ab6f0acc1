import { type ReactNode, useState } from 'react';
import type { ServerView } from '../../../app/api/views/server-view.ts';
import { api } from '../../hub/api.ts';
import { ProblemNotice } from '../../hub/problem-notice.tsx';
import { useQuery } from '../../hub/use-query.ts';
import { Checkbox } from '../../ui/checkbox.tsx';
import { asArray, asObject, asString, type JsonObject } from '../../ui/json.ts';
import { SettingsForm } from '../../ui/schema-form/settings-form.tsx';
import { validate } from '../../ui/schema-form/validate.ts';
import { SAVED_SECRET } from './variables-field.tsx';

interface BundledSettings {
  fields: ReactNode;
  isLoading: boolean;
  isValid: boolean;
  settings: JsonObject;
  /** Those that change. One that is null is removed. */
  secrets: Record<string, string | null>;
}

/** The form of a saved bundled server. For any other server it is empty. */
export function useBundledSettings({ source, secrets: saved }: ServerView, isChecked: boolean): BundledSettings {
  const bundled = source.type === 'bundled' ? source : undefined;
  const { data, problem } = useQuery(async () => bundled && api.servers.form.query({ kind: bundled.kind }), []);
  const [values, setValues] = useState<JsonObject>(bundled?.settings ?? {});
  const [removed, setRemoved] = useState<string[]>([]);

  const properties = asObject(data?.properties);
  const form = withSavedSecrets(asObject(data), saved);
  const errors = validate(form, values);
  const isSecret = ([key]: [string, unknown]): boolean => asObject(properties[key]).secret === true;
  const filled = Object.entries(values).filter(([, value]) => value !== '' && value !== undefined);
  const removable = saved.filter((key) => key in properties && !asArray(data?.required).includes(key));

  return {
    isLoading: bundled !== undefined && !data && !problem,
    isValid: Object.keys(errors).length === 0,
    settings: Object.fromEntries(filled.filter((entry) => !isSecret(entry))),
    secrets: Object.fromEntries([...removed.map((key) => [key, null]), ...filled.filter(isSecret)]),
    fields: (
      <>
        <SettingsForm schema={form} value={values} onChange={setValues} errors={isChecked ? errors : {}} />
        {removable.map((key) => (
          <Checkbox
            key={key}
            checked={removed.includes(key)}
            onChange={(checked) => setRemoved(checked ? [...removed, key] : removed.filter((each) => each !== key))}
          >
            Remove the saved secret “{asString(asObject(properties[key]).title) ?? key}”
          </Checkbox>
        ))}
        <ProblemNotice problem={problem} />
      </>
    ),
  };
}

/** The window never has a saved secret's value, so its field may stay empty. */
function withSavedSecrets(form: JsonObject, saved: string[]): JsonObject {
  const properties = Object.entries(asObject(form.properties)).map(([key, field]) => [
    key,
    saved.includes(key) ? { ...asObject(field), examples: [SAVED_SECRET] } : field,
  ]);
  const required = asArray(form.required).filter((key) => !saved.includes(String(key)));
  return { ...form, properties: Object.fromEntries(properties), required };
}

import type { z } from 'zod';
import type { Settings } from '../../../servers/kit/device-kind.ts';
import { UserError } from '../../errors.ts';
import type { DeviceSettings } from '../../settings/schema.ts';
import type { Devices } from '../devices.ts';
import type { FoundDevice } from '../discover.ts';
import type { Paired, Pairer } from './pairer.ts';

export interface Option {
  value: string;
  title: string;
  description?: string;
  disabled?: boolean;
}

/** One screen of a pairing: a choice or a form. */
export interface Stage {
  title: string;
  description?: string;
  /** The words on its button. */
  action?: string;
  warnings?: string[];
  /** It is answered with one option's value, under `key`. */
  choice?: { key: string; options: Option[] };
  form?: z.ZodObject;
  /** What the form starts with. Never a secret. */
  values?: Settings;
  /** Fields that are most likely right as they are. */
  folded?: { label: string; keys: string[] };
  /** It can be skipped, by answering with no values. */
  optional?: boolean;
  /** It also takes any setting or preference that is not on its form. */
  takesSettings?: boolean;
  submit(values: Settings, signal: AbortSignal): Promise<Next>;
}

/** `more` leads to another device of the same account. */
export type Next = Stage | (Paired & { more?: Stage });

export interface FlowParts {
  devices: Devices;
  pairer: Pairer;
  discover(): Promise<FoundDevice[]>;
}

/** What is known of the device so far, from discovery, from a way or from the person. */
export interface Known {
  id?: string;
  model?: string;
  name?: string;
  host?: string;
  port?: number;
  settings?: Settings;
  /** Set when it is paired already, and is to get another address or credential. */
  again?: DeviceSettings;
}

export function choiceStage<Then extends Next>(
  details: Pick<Stage, 'title' | 'description' | 'warnings'> & { key: string; options: Option[] },
  then: (value: string) => Promise<Then>,
): Omit<Stage, 'submit'> & { submit(values: Settings): Promise<Then> } {
  const { key, options, ...words } = details;
  const open = options.filter(({ disabled }) => !disabled).map(({ value }) => value);
  return {
    ...words,
    choice: { key, options },
    async submit(values) {
      const value = open.find((each) => each.toLowerCase() === String(values[key]).toLowerCase());
      if (value) return then(value);
      throw new UserError('BAD_CHOICE', `The ${key} cannot be "${values[key]}".`, `Choose from: ${open.join(', ')}.`);
    },
  };
}

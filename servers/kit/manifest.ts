import type { z } from 'zod';
import type { DeviceKind, Settings, Target } from './device-kind.ts';

/** All that the hub knows about a bundled server. Keep its imports light: load drivers inside `pair` and `simulate`. */
export interface Manifest {
  /** The name for `--bundled`, the server's folder, and a family's server id. */
  kind: string;
  title: string;
  description: string;
  /** A field with `.meta({ secret: true })` goes to the keychain. `title` and `description` label it in forms. */
  settings: z.ZodObject;
  /** Variables of the hub's environment that it needs, besides those that every server gets. */
  inherits?: string[];
  /** Others wrote its tools' definitions, so they are pinned like those of a third-party server. */
  hasForeignTools?: true;
  /** Tools that wait for the person's approval, unless a rule of theirs says otherwise. */
  askBefore?: string[];
  /** Like those, for tools that may only preview or read. They wait only if their handler reaches `checkMayAct`. */
  askBeforeActing?: string[];
  /** Tools that make a device safe. Each is logged, nothing holds one up, and "Stop all" calls it for every device. */
  stops?: string[];
  /** Present on a family: the kinds of device that this server drives. */
  deviceKinds?: DeviceKind[];
  /** What a trigger's condition can name. */
  metrics?: Metric[];
}

export interface Metric {
  /** In lower case. */
  name: string;
  /** The `key` of the reading in a device's state. */
  reading: string;
  label: string;
  unit: string;
}

/** The environment variable through which a bundled server gets its `ServerConfig`, as JSON. */
export const CONFIG_VARIABLE = 'PATCHBAY_SERVER_CONFIG';

export interface ServerConfig {
  /** Differs between homes and never changes, for protocols that want a stable client id. */
  installationId: string;
  /** For what this server stores. It may not exist yet. */
  dataFolder: string;
  settings: Settings;
  devices: DeviceConfig[];
}

export interface DeviceConfig extends Target {
  id: string;
  kind: string;
  name: string;
  model: string;
  simulated: boolean;
}

/** The key in a request's `_meta` under which the hub names the calling client. */
export const CLIENT_META_KEY = 'patchbay/client';

/** Set in `_meta` while the hub finds out whether a call needs approval. It then must not act. */
export const UNAPPROVED_META_KEY = 'patchbay/unapproved';

/** The code with which such a call fails if it would. */
export const NEEDS_APPROVAL = 'NEEDS_APPROVAL';

/** A request that takes the parameters of `tools/call`, and runs nothing. The hub makes it before it stores a call. */
export const CHECK_METHOD = 'patchbay/check';

/** The `structuredContent` of its result. */
export type Verdict = {
  /** The device that the call would act on. */
  deviceId?: string;
  refusal?: { code: string; reason: string; nextStep: string };
};

/** A request that gives a running family its devices' `names`, by id. If it fails, the hub restarts the server. */
export const RENAME_METHOD = 'patchbay/rename';

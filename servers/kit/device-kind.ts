import type { z } from 'zod';

export type Settings = Record<string, unknown>;

export interface DeviceKind {
  /** The name for `patchbay pair` and `patchbay simulate`. */
  kind: string;
  title: string;
  defaultPort: number;
  /** What pairing needs besides a name and an address. Marked like `Manifest.settings`. */
  settings: z.ZodObject;
  discovery: {
    /** A TCP service type without its leading underscore: `http` browses `_http._tcp`. */
    serviceType: string;
    /** Reads an announced instance name. Returns nothing for one that is not this kind of device. */
    identify(instanceName: string): Identity | undefined;
  };
  /** Proves the connection and changes nothing on the device. Rejects with a `Failure`. */
  pair(target: Target, signal: AbortSignal): Promise<Identity>;
  /** Starts a simulated device on loopback. Given earlier settings, it comes back as the same device. */
  simulate(options: { port?: number; settings?: Settings }): Promise<Simulator>;
}

export interface Target {
  host: string;
  port: number;
  settings: Settings;
}

export interface Identity {
  /** Stays the same when the address changes, such as a serial number. */
  id: string;
  /** What a person would call the model. */
  model: string;
  /** Set when the device gives itself away as one of our simulators. */
  simulated?: true;
  /** From `identify`, the settings that the announcement gives away. From `pair`, all that should be saved. */
  settings: Settings;
}

export interface Simulator extends Target {
  /** The instance name that the real device would announce. */
  instanceName: string;
  stop(): Promise<void>;
}

import type { z } from 'zod';

export type Settings = Record<string, unknown>;

/**
 * How the hub finds, pairs and simulates one kind of device. Its functions run in the hub, and reject with a `Failure`.
 * Every schema here is shown as a form: `title` and `description` label a field, and `secret: true` hides its value.
 */
export interface DeviceKind {
  /** The name for `patchbay pair` and `patchbay simulate`. */
  kind: string;
  title: string;
  defaultPort: number;
  /** What pairing needs besides a name and an address. `identifies: true` tells apart devices behind one address. */
  settings: z.ZodObject;
  /**
   * What only the person can change, at any time. Each field is optional or has a default, and one marked
   * `hidden: true` is left to the family's own page. Those that were set reach the server among the device's settings.
   */
  preferences?: z.ZodObject;
  /** Ways to come by the settings, best first. Typing them in is always offered too. */
  ways?: Way[];
  discovery?: {
    /** TCP service types without the underscore: `http` browses `_http._tcp`. A simulator announces the first. */
    serviceTypes: string[];
    /** Returns nothing for another kind of device. A `port` replaces the announced one. */
    identify(instanceName: string, hostName?: string): (Identity & { port?: number }) | undefined;
  };
  /** Lets a person search addresses for a device that announces nothing. */
  search?: {
    /** Where the vendor puts a device that is not on the person's network. */
    fixedAddresses?: string[];
    /** Asks one address a harmless question. Gives nothing, or rejects, if no such device is there. */
    probe(address: Address, signal: AbortSignal): Promise<Identity | undefined>;
  };
  /** Proves the connection and changes nothing on the device. The settings include the preferences that are set. */
  pair(target: Target, signal: AbortSignal): Promise<Proof>;
  /** What can be chosen for a simulator, such as its model. Each field is optional or has a default. */
  simulatorOptions?: z.ZodObject;
  /** Starts a simulated device on loopback. Given earlier settings and options, it comes back as the same device. */
  simulate(request: { port?: number; settings?: Settings; options?: Settings }): Promise<Simulator>;
}

export interface Address {
  host: string;
  port: number;
}

export interface Target extends Address {
  settings: Settings;
}

export interface Identity {
  /**
   * Stays the same when the address changes, such as a serial number. If `pair` gives none, the announced one is kept.
   * With neither, a device is known by its address.
   */
  id?: string;
  /** What a person would call the model. */
  model: string;
  /** Set when the device gives itself away as one of our simulators. */
  simulated?: true;
  /** From `identify` and `probe`, the settings that the device gives away. From `pair`, all that should be saved. */
  settings: Settings;
}

export interface Proof extends Identity {
  /** What works less well than it could. Each is shown to the person once, as the pairing ends. */
  warnings?: string[];
  /**
   * Asked before the device is saved, unless it is answered already. Its fields are among the `preferences`.
   * An `optional` one can be skipped, and never stops a script.
   */
  question?: Question & { optional?: boolean };
}

export interface Question {
  title: string;
  description?: string;
  form: z.ZodObject;
}

export interface Way {
  /** The name for `--way`. */
  name: string;
  title: string;
  description: string;
  begin(): Promise<Step>;
}

/** What a step has learned lives in the closure of the next, in the hub's memory alone. */
export interface Step extends Question {
  /** The words on its button, such as "Email me a code". */
  action?: string;
  /** Shown above the form. */
  warning?: string;
  /** Gets values that fit the form. After a `Failure`, the person is asked again. */
  submit(values: Settings, signal: AbortSignal): Promise<Step | Candidates>;
}

/** Where a way ends. The hub has the person pick a device, looks for its address by its id, and then calls `pair`. */
export interface Candidates {
  devices: (Identity & { id: string; name?: string })[];
  /** A sentence on each device that cannot be paired. */
  skipped?: string[];
}

export interface Simulator extends Target {
  /** The instance name that the real device would announce. */
  instanceName: string;
  stop(): Promise<void>;
}

import { z } from 'zod';
import { policySchema } from '../policy/rules/schema.ts';
import { toolTuning } from './tuning.ts';

export const SETTINGS_VERSION = 1;

const port = z.int().min(1).max(65_535);
const seconds = z
  .number()
  .positive()
  .max(7 * 24 * 3600);
const strings = z.record(z.string(), z.string());

export const serverId = z
  .string()
  .regex(
    /^[A-Za-z][A-Za-z0-9_-]{0,39}$/,
    'a server id starts with a letter and has up to 40 letters, digits, "_" or "-"',
  );

const simpleOptions = {
  enabled: z.boolean().default(true),
  perClient: z.boolean().default(false),
  keepRunning: z.boolean().default(false),
  idleSeconds: seconds.default(600),
  /** How long a call may go without an answer or any progress. */
  timeoutSeconds: seconds.default(300),
  /** Files, folders and patterns. A change to one restarts the server, whose changed tools then need no review. */
  watch: z.array(z.string().trim().min(1)).default([]),
  /** Starts each of its tools' descriptions, so that a model can tell two instances apart. */
  label: z.string().trim().max(200).default(''),
  /** A tool that it adds later is offered only once it is accepted. */
  holdNewTools: z.boolean().default(false),
  /** Failures in a row after which its calls are refused for `breakerSeconds`. With 0, they never are. */
  breakerFailures: z.int().min(0).default(5),
  breakerSeconds: seconds.default(30),
  /** Whether a tool's own error counts as a failure, besides crashes and time-outs. */
  breakerCountsErrors: z.boolean().default(false),
  /** Whether its calls' arguments, results and errors are logged. */
  logPayloads: z.boolean().default(true),
  /** Under the server's own names. */
  disabledTools: z.array(z.string()).default([]),
  /** An allow-list that came with an import. Every other tool is off, also one that the server adds later. */
  onlyTools: z.array(z.string()).optional(),
};

/** How a server is run. Changing one of these keeps its saved inventory. */
export const serverOptions = z.object({
  ...simpleOptions,
  tunings: z.array(toolTuning).default([]),
});

type WithoutDefaults = { [Key in keyof typeof simpleOptions]: ReturnType<(typeof simpleOptions)[Key]['unwrap']> };

/** Options without their defaults, so that one which is left out stays as it is. */
export const optionChanges = z
  .object(
    Object.fromEntries(Object.entries(simpleOptions).map(([key, option]) => [key, option.unwrap()])) as WithoutDefaults,
  )
  .partial();

export const serverSource = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('command'),
    command: z.string().min(1, 'give the command to run'),
    args: z.array(z.string()).default([]),
    env: strings.default({}),
    cwd: z.string().optional(),
  }),
  z.object({
    type: z.literal('url'),
    url: z.string().trim(),
    headers: strings.default({}),
    oauth: z
      .object({
        clientId: z.string().optional(),
        scope: z.string().optional(),
        clientMetadataUrl: z.string().optional(),
      })
      .optional(),
  }),
  z.object({
    type: z.literal('bundled'),
    kind: z.string(),
    settings: z.record(z.string(), z.unknown()).default({}),
  }),
]);

const server = z.looseObject({
  id: serverId,
  source: serverSource,
  /** The keys of its secrets. Their values are in the secret store. */
  secrets: z.array(z.string()).default([]),
  ...serverOptions.shape,
});

const device = z.looseObject({
  id: z.string().min(1),
  kind: z.string(),
  name: z.string().min(1),
  model: z.string(),
  host: z.string().min(1),
  port,
  simulated: z.boolean().default(false),
  /** The hub runs this device's simulator itself. */
  simulatedByHub: z.boolean().default(false),
  simulatorOptions: z.record(z.string(), z.unknown()).optional(),
  settings: z.record(z.string(), z.unknown()).default({}),
  secrets: z.array(z.string()).default([]),
});

const token = z.looseObject({
  id: z.string(),
  client: z.string(),
  sha256: z.string(),
  createdAt: z.iso.datetime(),
  expiresAt: z.iso.datetime().nullable().default(null),
  callsPerMinute: z.int().positive().optional(),
});

const webUrl = z.url({ protocol: /^https?$/ });

/** Each is off while it is absent. */
const monitoring = z.looseObject({
  metrics: z.object({ sha256: z.string() }).optional(),
  /** The values of `headers` are in the secret store. */
  traces: z.object({ url: webUrl, headers: z.array(z.string()).default([]) }).optional(),
  /** A Sentry DSN without its key, which is in the secret store. */
  errorReports: z.object({ url: webUrl }).optional(),
});

export const theme = z.enum(['system', 'light', 'dark']);

export const settingsSchema = z.looseObject({
  version: z.literal(SETTINGS_VERSION),
  installationId: z.string().optional(),
  port: port.optional(),
  paused: z.boolean().default(false),
  theme: theme.default('system'),
  firstRunDismissed: z.boolean().default(false),
  useKeychain: z.boolean().default(true),
  /** Another registry than the official one. */
  registryUrl: webUrl.optional(),
  /** Confines mDNS to one interface and port. */
  discovery: z.object({ interface: z.ipv4().optional(), port: port.optional() }).default({}),
  servers: z
    .array(server)
    .refine(
      (servers) => new Set(servers.map(({ id }) => id.toLowerCase())).size === servers.length,
      'two servers share an id',
    )
    .default([]),
  /** The person's changes to the tools that the hub answers itself. */
  ownServers: z.array(serverOptions.pick({ disabledTools: true, tunings: true }).extend({ id: serverId })).default([]),
  devices: z.array(device).default([]),
  tokens: z.array(token).default([]),
  policy: policySchema.prefault({}),
  monitoring: monitoring.default({}),
});

export type Settings = z.output<typeof settingsSchema>;
export type ServerSettings = z.output<typeof server>;
export type ServerSource = z.output<typeof serverSource>;
export type ServerOptions = z.output<typeof serverOptions>;
export type DeviceSettings = z.output<typeof device>;
export type TokenSettings = z.output<typeof token>;

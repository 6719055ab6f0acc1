const MIB = 1024 * 1024;

/** Past a limit, only that request fails, with a message that names the limit. */
export const LIMITS = {
  messageBytes: 64 * MIB,
  messageDepth: 256,
  messagesPerBatch: 1000,
  /** For all clients together. */
  unreadBytes: 256 * MIB,
  /** For each stream of a page or a command. */
  unreadEventBytes: 16 * MIB,
  callsInFlightPerClient: 256,
  callsPerMinutePerToken: 600,
  toolsPerServer: 10_000,
  bundleBytes: 1024 * MIB,
  bundleFiles: 100_000,
  conditionLength: 1000,
  schedulesPerClient: 100,
  scheduledArgumentBytes: 64_000,
  stepsPerWorkflow: 50,
  callsPerWorkflow: 200,
  workflowBytes: 256_000,
  workflowDepth: 40,
  workflowFileBytes: 1_000_000,
  logDays: 90,
  logCalls: 100_000,
  logChanges: 10_000,
  logBytes: 256_000_000,
  logPayloadBytes: 64_000,
} as const;

/** How long the driver waits for things. Tests shorten the one that they are about. */
export const TIMING = {
  /** For the state after a login. */
  firstAnswerMs: 10_000,
  /** For a new unit's features, before tools are first listed. A real one can take two seconds over its login. */
  firstFeaturesMs: 4500,
  answerMs: 6000,
  /** Between repeats of an unanswered request. */
  askAgainMs: 2000,
  /** For the fault list, which not every unit gives. */
  faultsMs: 3000,
  /** For a command to show in the state, before it counts as lost. */
  confirmMs: 3000,
  /** For the message ahead of a stop. A unit loses one that comes on the heels of another. */
  stopGraceMs: 400,
  pollMs: 30_000,
  /** Someone who is trying the simulator is watching for the air to change. */
  simulatedPollMs: 5000,
  readingsFreshMs: 45_000,
  shortestWaitMs: 1000,
  longestWaitMs: 60_000,
  /** A connection that lasts this long resets the back-off. */
  steadyAfterMs: 10_000,
};

export type Timing = typeof TIMING;

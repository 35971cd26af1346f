/** A command sets `process.exitCode` to `incomplete` itself. The others come from what it throws. */
export const EXIT = { done: 0, incomplete: 1, badInput: 2, internalError: 3 } as const;

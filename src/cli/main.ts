import { type AddCommand, runProgram } from "./program.js";

/** In the order in which --help lists them. Only the one that is called is loaded. */
const COMMANDS: Record<string, () => Promise<AddCommand>> = {
  route: async () => (await import("./route.js")).addRouteCommand,
  check: async () => (await import("./check.js")).addCheckCommand,
  view: async () => (await import("./view.js")).addViewCommand,
  generate: async () => (await import("./generate.js")).addGenerateCommand,
  channel: async () => (await import("./channel.js")).addChannelCommand,
  switchbox: async () => (await import("./switchbox.js")).addSwitchboxCommand,
  "multi-channel": async () => (await import("./multi-channel.js")).addMultiChannelCommand,
  gridless: async () => (await import("./gridless.js")).addGridlessCommand,
  planar: async () => (await import("./planar.js")).addPlanarCommand,
  "clock-tree": async () => (await import("./clock-tree.js")).addClockTreeCommand,
};

export function main(args: string[]): Promise<void> {
  const needed = Object.hasOwn(COMMANDS, args[0]) ? [args[0]] : Object.keys(COMMANDS);
  return runProgram(args, () => Promise.all(needed.map((name) => COMMANDS[name]())));
}

// `overcell route` has a build of its own. What it shares with the other commands would come in twenty more files.
import { runProgram } from "./program.js";
import { addRouteCommand } from "./route.js";

export function main(args: string[]): Promise<void> {
  return runProgram(args, async () => [addRouteCommand]);
}

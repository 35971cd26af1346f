import { Command } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { runCommand } from "./outcome.js";

/** Each command's file adds its own options. */
export type AddCommand = (program: Command) => void;

export function runProgram(args: string[], loadCommands: () => Promise<AddCommand[]>): Promise<void> {
  return runCommand(async () => {
    const program = new Command("overcell")
      .description("A fast chip router: placed LEF/DEF in, legal routed DEF out.")
      .version(manifest.version)
      .showHelpAfterError("Add --help to see the usage.")
      .exitOverride();
    for (const add of await loadCommands()) add(program);
    await program.parseAsync(args, { from: "user" });
  });
}

import { execSync } from "node:child_process";

/** Runs before all tests, which use the built command, library and page. */
export function setup() {
  execSync("npm run -s build:code", { stdio: "inherit" });
}

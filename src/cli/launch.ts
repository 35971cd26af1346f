#!/usr/bin/env node
import module from "node:module";

// From Node 22 on. It serves only the modules that load after it, and never fails.
(module as { enableCompileCache?(): void }).enableCompileCache?.();
const args = process.argv.slice(2);
const { main } = await (args[0] === "route" ? import("./route-main.js") : import("./main.js"));
await main(args);

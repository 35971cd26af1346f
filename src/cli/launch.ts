#!/usr/bin/env node
// Runs the bundled commands from V8's bytecode, which the build has saved: compiling them would take as long as routing a
// small chip. Another version of V8 refuses the bytecode, and compiles the text.
import { createRequire } from "node:module";

// To import a module of Node's would load all that its getters lead to.
const require = createRequire(import.meta.url);
const { existsSync, readFileSync }: typeof import("node:fs") = require("node:fs");
const { Script }: typeof import("node:vm") = require("node:vm");

const [text, bytecode] = ["commands.js", "commands.cache"].map((name) => new URL(name, import.meta.url));
const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
const load = new Script(readFileSync(text, "latin1"), { filename: text.href, cachedData }).runInThisContext();
const main: typeof import("./main.js").main = load(require, import.meta.url, (path: string) => import(path));
main(process.argv.slice(2));

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { route } from "../../dist/index.js";
import { chipArguments, overcell, temporaryFolder } from "../support/cli.js";
import { EXAMPLE } from "../support/shared.js";
import { defText, lefText } from "../support/texts.js";
import { requestFor, textOf } from "./routed.js";

/** Runs `route` in a new folder on a small chip. Also gives the files that it `wrote`, and a way to `read` them. */
function routeSmall(def, ...flags) {
  const cwd = temporaryFolder();
  const inputs = { "a chip.def": def, "small.lef": lefText() };
  for (const [name, text] of Object.entries(inputs)) writeFileSync(join(cwd, name), text);
  const result = overcell(["route", "a chip.def", "--lef", "small.lef", "-o", "out.def", ...flags], { cwd });
  const wrote = readdirSync(cwd).filter((name) => !(name in inputs));
  return { ...result, wrote, read: (name) => readFileSync(join(cwd, name), "utf8") };
}

test("the example is routed as by the library, gzipped, with a summary, a report and guides", async () => {
  const cwd = temporaryFolder();
  const flags = ["-o", "out.def.gz", "--report", "report.json", "--write-guides", "out.guide"];
  const { status, stdout, stderr } = overcell(["route", ...chipArguments(EXAMPLE), ...flags], { cwd });
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/1,516 of 1,516 nets routed.*\n.*um of wire.*vias/);

  const { def, guides, report } = await route({ ...requestFor(EXAMPLE), guides: true });
  expect(Buffer.compare(gunzipSync(readFileSync(join(cwd, "out.def.gz"))), def)).toBe(0);
  expect(Buffer.compare(readFileSync(join(cwd, "out.guide")), guides)).toBe(0);
  const stages = report.stages.map(({ name }) => ({ name, seconds: expect.any(Number) }));
  expect(JSON.parse(readFileSync(join(cwd, "report.json"), "utf8"))).toEqual({ ...report, stages });
});

test("each flag reaches the router, and --quiet prints nothing", async () => {
  const def = defText({ nets: ["a ( u1 Y ) ( u2 A )", "b ( u1 A ) ( u2 Y )", "c"] });
  const flags = "--layers M2: --only a,c --only b --skip b --engine ts --effort high --threads 1 --time-limit 99";
  const { status, stdout, stderr, read } = routeSmall(def, ...flags.split(" "), "--report", "r.json", "--quiet");
  expect([status, stdout, stderr]).toEqual([0, "", ""]);
  expect(JSON.parse(read("r.json"))).toMatchObject({ engine: "ts", effort: "high", skippedNets: 1 });
  const expected = await route({ def, lef: lefText(), layers: { low: "M2" }, only: ["a"], effort: "high" });
  expect(read("out.def")).toBe(textOf(expected.def));
});

test("an incomplete run exits with 1, writes its DEF, and says which nets are open, where and why", () => {
  const blockages = ["M1", "M2", "M3"].map((layer) => `LAYER ${layer} RECT ( 14000 0 ) ( 16000 30000 )`);
  const { status, stderr, wrote } = routeSmall(defText({ blockages }), "--quiet");
  expect([status, wrote]).toEqual([1, ["out.def"]]);
  expect(stderr).toMatch(/1 net is open:\n {2}a: pin \w of u\d \(INV\) on M1 at \(.*\) um is walled off/);
});

test("a time limit that has run out exits with 1", () => {
  const flags = ["-o", join(temporaryFolder(), "out.def"), "--time-limit", "0.001"];
  const { status, stderr } = overcell(["route", ...chipArguments(EXAMPLE), ...flags]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/the time limit ran out[\s\S]*Raise the time limit/);
});

test.each([
  ["an unknown cell", defText().replace("u2 INV", "u2 NOR"), [], /a chip\.def:\d+.*NOR/],
  ["an unknown layer", defText(), ["--layers", "M1:M7"], /no routing layer M7/],
  ["a range without a colon", defText(), ["--layers", "M2"], /LOW:HIGH/],
  ["an unknown net", defText(), ["--only", "z"], /no net to route matches z/],
  ["an unknown engine", defText(), ["--engine", "js"], /wasm, ts/],
])("%s exits with 2 and writes nothing", (_, def, flags, message) => {
  const { status, stderr, wrote } = routeSmall(def, "--report", "r.json", ...flags);
  expect([status, wrote]).toEqual([2, []]);
  expect(stderr).toMatch(message);
});

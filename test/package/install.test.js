import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { build, createServer } from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { route } from "../../dist/index.js";
import { downloaded, eventually, hasChromium, served, useBrowser } from "../support/browser.js";
import { chipArguments } from "../support/cli.js";
import { EXAMPLE, hasCommand, ROOT } from "../support/shared.js";
import { projectWith, run } from "./project.js";

const LONG = 450_000;
const scratch = mkdtempSync(join(tmpdir(), "overcell-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const expected = await route({ def: readFileSync(EXAMPLE.def), lef: readFileSync(EXAMPLE.lefs[0]) });
const command = (project, ...args) => run(project, join(project, "node_modules", ".bin", "overcell"), ...args);

function expectWorkingCommandAndImport(project) {
  cpSync(join(project, "node_modules", "overcell", "examples"), join(project, "examples"), { recursive: true });
  command(project, "route", ...chipArguments(EXAMPLE), "-o", "by-command.def");
  expect(run(project, process.execPath, "examples/route.js", "by-import.def")).toMatch(/1516 of 1516 nets.*\nclean/);
  for (const name of ["by-command.def", "by-import.def"]) {
    expect(readFileSync(join(project, name)).equals(expected.def), name).toBe(true);
  }
}

describe("the tarball", () => {
  const project = join(scratch, "from tarball");
  const installed = join(project, "node_modules", "overcell");
  const write = (name, text) => writeFileSync(join(project, name), text);
  const viteOptions = { root: join(project, "app"), configFile: false, logLevel: "error" };

  beforeAll(() => {
    run(ROOT, "npm", "pack", "--pack-destination", scratch);
    const tarball = readdirSync(scratch).find((name) => name.endsWith(".tgz"));
    projectWith(project, join(scratch, tarball), "--offline", "--ignore-scripts");
    cpSync(join(installed, "examples", "vite"), viteOptions.root, { recursive: true });
  }, LONG);

  test("installs nothing else, and gives a working command and import", () => {
    expect(readdirSync(join(project, "node_modules")).filter((name) => !name.startsWith("."))).toEqual(["overcell"]);
    expectWorkingCommandAndImport(project);
  });

  test("holds the viewer, the solver and the channel routers", () => {
    command(project, "view", ...chipArguments(EXAMPLE), "-o", "chip.html");
    expect(readFileSync(join(project, "chip.html"), "utf8")).toContain('data-set="chip" data-name="mac_sog.def.gz"');
    const rows = JSON.parse(command(project, "multi-channel", join(installed, "examples", "three-rows.txt"), "--json"));
    expect(rows.tracks).toBeLessThan(rows.tracksAlone);
    cpSync(join(installed, "examples", "channel.js"), join(project, "channel.js"));
    expect(run(project, process.execPath, "channel.js")).toMatch(/^left-edge .* cycle.*^best: \d+ tracks/ms);
  });

  test("has types that stand alone and catch a mistake", () => {
    write(
      "typed.ts",
      `import { type Report, route } from "overcell";
      export const report: Report = (await route({ def: "", lef: [""], effort: "high" })).report;
      // @ts-expect-error
      await route({ def: "", lef: "", effort: "highest" });`,
    );
    const tsc = join(ROOT, "node_modules", "typescript", "bin", "tsc");
    const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", "--skipDefaultLibCheck"];
    expect(run(project, process.execPath, tsc, ...flags, "typed.ts")).toBe("");
  });

  test("keeps the solver and the viewer out of the library's module", () => {
    const [library, solver, page] = ["index.js", "solver.js", "web/index.html"].map((name) =>
      readFileSync(join(installed, "dist", name), "utf8"),
    );
    expect([library, solver].map((text) => text.includes("Highs_run"))).toEqual([false, true]);
    expect([library, page].map((text) => text.includes("OffscreenCanvas"))).toEqual([false, true]);
  });

  describe.skipIf(!hasChromium())("in a browser", () => {
    const open = useBrowser();
    const expectOutput = (page, text) => eventually(() => page.textContent("output")).toBe(text);

    test("works in a plain module script, and loads the solver only when it is called", async () => {
      const page = await open(`${await served(installed, false)}examples/browser/`);
      await expectOutput(page, "1516 of 1516 nets routed.");
      expect((await downloaded(page, "a")).bytes.equals(expected.def)).toBe(true);
      const hasSolver = () =>
        page.evaluate(() => performance.getEntries().some(({ name }) => name.endsWith("solver.js")));
      expect(await hasSolver()).toBe(false);
      const faults = await page.evaluate(`(async () => {
        const { parseMultiChannel, routeMultiChannel } = await import("/dist/index.js");
        const rows = await parseMultiChannel(await (await fetch("../three-rows.txt")).text());
        return (await routeMultiChannel(rows)).check.faults;
      })()`);
      expect(faults).toEqual([]);
      expect(await hasSolver()).toBe(true);
    });

    test("works in a built Vite app, which leaves the solver out", async () => {
      const { output } = await build(viteOptions);
      expect(output.filter(({ code, source }) => Buffer.from(code ?? source).includes("Highs_run"))).toEqual([]);
      const bytes = output.reduce((sum, { code, source }) => sum + (code ?? source).length, 0);
      expect(bytes).toBeLessThan(statSync(join(installed, "dist", "solver.js")).size / 3);
      await expectOutput(await open(await served(join(viteOptions.root, "dist"))), "3000 of 3000 nets routed.");
    });

    test("works under Vite's development server", async () => {
      const server = await (await createServer({ ...viteOptions, server: { port: 0 } })).listen();
      onTestFinished(() => server.close());
      await expectOutput(await open(server.resolvedUrls.local[0]), "3000 of 3000 nets routed.");
    });
  });
});

test.skipIf(!hasCommand("git"))(
  "a git URL builds itself, and gives a working command and import",
  { timeout: LONG },
  () => {
    const repository = join(scratch, "repository");
    mkdirSync(repository);
    const filter = (path) => !["node_modules", ".git", "dist"].includes(basename(path));
    cpSync(ROOT, repository, { recursive: true, filter });
    const settings = ["user.name=test", "user.email=test@localhost", "commit.gpgsign=false"].flatMap((it) => [
      "-c",
      it,
    ]);
    for (const args of [["init"], ["add", "."], ["commit", "--no-verify", "-m", "Sources"]])
      run(repository, "git", ...settings, ...args);
    expectWorkingCommandAndImport(
      projectWith(join(scratch, "from-git"), `git+${pathToFileURL(repository)}`, "--prefer-offline"),
    );
  },
);

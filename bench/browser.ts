// Routes one chip on the built page in Chromium and with the built command in Node, and times the viewer on it.
// Usage: tsx bench/browser.ts [PLACED.def LEF...]
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Page } from "playwright-core";
import { findChromium, launchChromium } from "../scripts/chromium.js";
import { serve } from "../scripts/server.js";
import type { Report } from "../src/chip/report.js";

export interface BrowserRun {
  /** Without cross-origin isolation a page has one thread, and Node is given one too. */
  isolated: boolean;
  threads: number;
  /** From the files' bytes to the routed DEF's bytes, with a cold engine: the best of the runs. */
  nodeSeconds: number;
  chromiumSeconds: number;
  ratio: number;
  /** Whether the two DEFs are the same, byte for byte. */
  identical: boolean;
}

export interface BrowserFigures {
  design: string;
  nets: number;
  chromium: string;
  runs: BrowserRun[];
  /** While the wheel zooms from the whole die to single wires. */
  viewer: { framesPerSecond: number; longestFrameMs: number; longestRepaintMs: number };
}

const inProject = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const secondsOf = ({ stages }: Report) => stages.reduce((sum, { seconds }) => sum + seconds, 0);
const rounded = (value: number) => Number(value.toFixed(2));
const idle = (page: Page) => page.waitForSelector("#chip-view[aria-busy=false]");

function overcell(...args: string[]): void {
  execFileSync(process.execPath, [inProject("dist/cli.js"), ...args]);
}

/** The headline chip, or without it a generated one of its size. */
function defaultChip(folder: string): string[] {
  const [shared, generated] = [inProject("../shared/designs/itc111k_sog.def.gz"), join(folder, "generated.def")];
  if (!existsSync(shared)) overcell("generate", "--nets", "111000", "-o", generated);
  return [existsSync(shared) ? shared : generated, inProject("examples/sog3.lef")];
}

function routeInNode([def, ...lefs]: string[], threads: number, folder: string) {
  const [output, report] = [join(folder, "routed.def"), join(folder, "report.json")];
  const flags = [...lefs.flatMap((lef) => ["--lef", lef]), "--threads", String(threads), "--quiet"];
  overcell("route", def, ...flags, "-o", output, "--report", report);
  return { def: readFileSync(output), report: JSON.parse(readFileSync(report, "utf8")) as Report };
}

async function routeOnPage(page: Page) {
  const fetchBy = async (button: string) => {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
    return readFileSync(await download.path());
  };
  await page.click("#route");
  await idle(page);
  return { def: await fetchBy("#download-def"), report: JSON.parse(`${await fetchBy("#download-report")}`) as Report };
}

// As text, since a loader of TypeScript adds helpers to functions that the page lacks.
const ZOOM_IN = `(async () => {
  const canvas = document.getElementById("canvas");
  const { x, y, width, height } = canvas.getBoundingClientRect();
  const wheel = (deltaY) => canvas.dispatchEvent(new WheelEvent("wheel", { deltaY, clientX: x + width / 2, clientY: y + height / 2 }));
  const frame = () => new Promise(requestAnimationFrame);
  const times = [await frame()];
  for (let step = 0; step < 120; step++) wheel(-20), times.push(await frame());
  const repaints = [];
  for (let step = 0; step <= 12; step++) {
    const start = performance.now();
    wheel(200);
    do await frame(); while (canvas.ariaBusy === "true");
    repaints.push(performance.now() - start);
  }
  return {
    framesPerSecond: Math.round(120_000 / (times[120] - times[0])),
    longestFrameMs: Math.round(Math.max(...times.slice(1).map((time, i) => time - times[i]))),
    longestRepaintMs: Math.round(Math.max(...repaints)),
  };
})()`;

/** Needs the build in dist/. `files` are a DEF and its LEFs. Gives nothing where there is no Chromium. */
export async function benchBrowser(files?: string[], repeats = 3): Promise<BrowserFigures | undefined> {
  if (!findChromium()) return undefined;
  const folder = mkdtempSync(join(tmpdir(), "overcell-"));
  const browser = await launchChromium();
  const measure = async (chip: string[], isolated: boolean) => {
    const server = await serve(inProject("dist/web"), { isolated });
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    try {
      page.setDefaultTimeout(600_000);
      await page.goto(server.url);
      await page.setInputFiles("#file-input", chip);
      await idle(page);
      const pairs = [];
      for (let run = 0; run < repeats; run++) {
        const node = routeInNode(chip, isolated ? availableParallelism() : 1, folder);
        const chromium = await routeOnPage(page);
        pairs.push({ node: node.report, chromium: chromium.report, identical: node.def.equals(chromium.def) });
      }
      const nodeSeconds = rounded(Math.min(...pairs.map(({ node }) => secondsOf(node))));
      const chromiumSeconds = rounded(Math.min(...pairs.map(({ chromium }) => secondsOf(chromium))));
      const { design, nets, threads } = pairs[0].chromium;
      const [ratio, identical] = [rounded(chromiumSeconds / nodeSeconds), pairs.every((pair) => pair.identical)];
      const run = { isolated, threads, nodeSeconds, chromiumSeconds, ratio, identical };
      return { design, nets, run, viewer: (await page.evaluate(ZOOM_IN)) as BrowserFigures["viewer"] };
    } finally {
      await page.close();
      await server.close();
    }
  };
  try {
    const chip = files ?? defaultChip(folder);
    const { run, ...rest } = await measure(chip, true);
    return { ...rest, chromium: browser.version(), runs: [run, (await measure(chip, false)).run] };
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { findChromium, launchChromium } from "../../scripts/chromium.js";
import { serve } from "../../scripts/server.js";
import { have, ROOT } from "./shared.js";

export const hasChromium = () => have("Chromium (on PATH, or named by CHROMIUM)", findChromium() !== undefined);

/** Serves a folder, by default the built page, until the current test ends. Gives its URL. */
export async function served(folder = join(ROOT, "dist", "web"), isolated = true) {
  const { url, close } = await serve(folder, { isolated });
  onTestFinished(close);
  return url;
}

/**
 * Runs one browser for the current suite, and gives a function that opens a URL in it. A test fails if its page throws,
 * logs an error, or asks another origin for anything.
 */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  }, 120_000);
  afterAll(() => browser?.close(), 120_000);
  return async (url) => {
    const page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
    const complaints = [];
    page.setDefaultTimeout(100_000);
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => {
      if (message.type() === "error" && !message.location().url.endsWith("favicon.ico"))
        complaints.push(message.text());
    });
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== new URL(url).origin) complaints.push(`requested ${request.url()}`);
    });
    onTestFinished(async () => {
      await page.close();
      expect(complaints).toEqual([]);
    }, 60_000);
    await page.goto(url);
    return page;
  };
}

/** Waits until a view of the page has finished its work. */
export const idle = (page, view = "chip") => page.waitForSelector(`#${view}-view[aria-busy=false]`);

/** Clicks a link or a button, and gives the `name` and the `bytes` of the file that it downloads. */
export async function downloaded(page, selector) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
  return {
    name: download.suggestedFilename(),
    bytes: Buffer.concat(await (await download.createReadStream()).toArray()),
  };
}

/** Retries an assertion on what `read` gives. */
export const eventually = (read) => expect.poll(read, { timeout: 60_000 });

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { embedFile } from "../../src/web/embed.js";
import { bundle } from "./bundle.js";

async function minified(entry: string, define?: Record<string, string>): Promise<string> {
  const [{ text }] = await bundle({ entryPoints: [entry], minify: true, outdir: "dist", define });
  return text;
}

/** The page as one file: its style, its script, its workers' script and the example. */
export async function pageHtml(): Promise<string> {
  const WORKER_SOURCE = JSON.stringify(await minified("src/web/worker/main.ts"));
  // Inside a script element, an HTML parser would act on the start of a comment.
  const script = (await minified("src/web/main.ts", { WORKER_SOURCE })).replaceAll("<!--", "\\x3c!--");
  const example = ["mac_sog.def.gz", "sog3.lef"].map((name) =>
    embedFile("example", name, readFileSync(`examples/${name}`, "base64")),
  );
  const parts: Record<string, string> = {
    "{{hash}}": `sha256-${createHash("sha256").update(script).digest("base64")}`,
    "<!-- style -->": `<style>${await minified("src/web/style/page.css")}</style>`,
    "<!-- example -->": example.join(""),
    "<!-- script -->": `<script>${script}</script>`,
  };
  return readFileSync("src/web/index.html", "utf8").replace(
    /\{\{hash\}\}|<!-- \w+ -->/g,
    (mark) => parts[mark] ?? mark,
  );
}

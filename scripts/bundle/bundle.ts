import { readdirSync, readFileSync } from "node:fs";
import { relative, sep } from "node:path";
import { type BuildOptions, build, type OutputFile } from "esbuild";

/** The folders of the packages that went into any bundle so far. */
const bundledPackages = new Set(["node_modules/highs"]);

/** Bundles into memory. The solver stays out, in a module of its own. */
export async function bundle(options: BuildOptions): Promise<OutputFile[]> {
  const { metafile, outputFiles } = await build({
    bundle: true,
    target: "es2022",
    // Also puts constants in place, which a bundle would otherwise read from variables.
    minifySyntax: true,
    legalComments: "none",
    logLevel: "warning",
    alias: { highs: "./solver.js" },
    ...options,
    external: ["./solver.js", ...(options.external ?? [])],
    metafile: true,
    write: false,
  });
  for (const input of Object.keys(metafile.inputs)) {
    const folder = input.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0];
    if (folder) bundledPackages.add(folder);
  }
  if (!options.minifyWhitespace) return outputFiles;
  // The comments that name a file's sources went with the white space.
  return outputFiles.map((file) => {
    const { inputs } = metafile.outputs[relative(".", file.path).replaceAll(sep, "/")];
    const sources = Object.keys(inputs).filter((input) => inputs[input].bytesInOutput > 0);
    return { ...file, text: file.text + sources.map((source) => `// ${source}\n`).join("") };
  });
}

/** The licence of each bundled package. */
export function licenceNotices(): string {
  const notices = [...bundledPackages].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `== ${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8").trim() : ""}\n`;
  });
  return ["Overcell's bundles contain these packages.\n", ...notices].join("\n");
}

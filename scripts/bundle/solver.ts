import { readFileSync } from "node:fs";

const FOLDER = "node_modules/highs/build";

/** What would make the solver's loader look for files, or make a user's bundler look for them. */
const EDITS: [RegExp, string][] = [
  [/var ENVIRONMENT_IS_NODE=[^;]+;/, ""],
  [/ENVIRONMENT_IS_NODE/g, "false"],
  [/await import\("node:module"\)/, "{}"],
  [/new URL\("highs\.wasm",\s*import\.meta\.url\)\.href/, '""'],
  [/export default Module;/, ""],
];

/** The `highs` package as one module with its WebAssembly inside, which loads anywhere with no settings. */
export function solverModule(): string {
  let loader = readFileSync(`${FOLDER}/highs.mjs`, "utf8");
  for (const [pattern, replacement] of EDITS) {
    if (!pattern.test(loader)) throw new Error(`the loader of highs has changed: it lacks ${pattern}`);
    loader = loader.replace(pattern, replacement);
  }
  return `${loader}
export default async function load(options) {
  const text = atob("${readFileSync(`${FOLDER}/highs.wasm`, "base64")}");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const module = await WebAssembly.compile(bytes);
  const instantiateWasm = (imports, receive) => void WebAssembly.instantiate(module, imports).then(receive);
  return Module({ instantiateWasm, ...options });
}
`;
}

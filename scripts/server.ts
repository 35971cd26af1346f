import { preview } from "vite";

/** What lets a page's workers share memory. */
const ISOLATION = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

/** Serves a folder on localhost. Port 0 is any free one. */
export async function serve(folder: string, { port = 0, isolated = true } = {}) {
  const server = await preview({
    configFile: false,
    appType: "mpa",
    logLevel: "warn",
    build: { outDir: folder },
    preview: { port, headers: isolated ? ISOLATION : {} },
  });
  return { url: server.resolvedUrls?.local[0] as string, close: () => server.close() };
}

// Files that travel inside the page, so that it is one file and fetches nothing.
import type { Box } from "../model/geometry.js";
import { escapeText } from "../render/svg.js";

/** The bundled example, or the chip that `overcell view` put in. In each, the DEF comes first. */
export type FileSet = "example" | "chip";

/** The place in index.html for a chip's files. */
export const CHIP_PLACE = /<!-- chip -->/;

/** `window` is the region to open at. */
export function embedFile(set: FileSet, name: string, base64: string, window?: Box): string {
  const region = window ? ` data-window="${escapeText(JSON.stringify(window))}"` : "";
  return `<script type="application/octet-stream" data-set="${set}" data-name="${escapeText(name)}"${region}>${base64}</script>\n`;
}

export function embeddedFiles(set: FileSet): { files: File[]; window?: Box } {
  const blocks = [...document.querySelectorAll<HTMLScriptElement>(`script[data-set="${set}"]`)];
  const files = blocks.map(({ text, dataset }) => {
    const characters = atob(text);
    const bytes = new Uint8Array(characters.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
    return new File([bytes], dataset.name ?? "");
  });
  const region = blocks[0]?.dataset.window;
  return { files, window: region ? JSON.parse(region) : undefined };
}

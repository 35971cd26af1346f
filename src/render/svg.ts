/** Makes a user's text safe inside an element or a quoted attribute, of SVG or HTML. */
export function escapeText(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function svgDocument(title: string, width: number, height: number, parts: string[]): string {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="monospace" font-size="11" role="img">`,
    `<title>${escapeText(title)}</title>`,
    ...parts,
    "</svg>\n",
  ].join("\n");
}

/** What draws one net, which a page can find by `data-net`. */
export function netGroup(name: string, content: string): string {
  return `<g data-net="${escapeText(name)}"><title>net ${escapeText(name)}</title>${content}</g>`;
}

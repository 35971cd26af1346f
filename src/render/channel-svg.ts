import {
  type ChannelLayout,
  type ChannelProblem,
  insertColumns,
  numberNets,
  type SwitchboxProblem,
  VACANT,
} from "../channel/model.js";
import { validateProblem } from "../channel/problem.js";
import { validateLayout } from "../check/channel.js";

const PITCH = 20;
const LETTER = 6.5;
/** Lower layers are drawn wider, so that a wire still shows under another. */
const LAYER_STYLES = [
  { name: "poly", colour: "#e69f00", width: 8 },
  { name: "M1", colour: "#0072b2", width: 6 },
  { name: "M2", colour: "#d55e00", width: 3.6 },
  { name: "M3", colour: "#009e73", width: 1.8 },
];

function escapeText(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/**
 * Draws a routed channel or switchbox as an SVG document. The groups that draw a net have the attribute `data-net`, and each
 * layer's wires have the attribute `data-layer`.
 */
export function drawChannel(problem: ChannelProblem | SwitchboxProblem, layout: ChannelLayout): string {
  validateProblem(problem);
  validateLayout(layout, problem.top.length);
  const { tracks, inserted, nets } = layout;
  const { names, top, bottom, left, right } = insertColumns(numberNets(problem), inserted);
  const columns = top.length;
  const switchbox = problem.kind === "switchbox";
  const wires = nets.flatMap((net) => net.wires);
  const highest = wires.reduce((most, wire) => Math.max(most, wire[2], wire[4]), tracks + 1);
  const lowest = wires.reduce((least, wire) => Math.min(least, wire[2], wire[4]), 0);
  const longestName = LETTER * names.reduce((most, name) => Math.max(most, name.length), 0);
  const upright = longestName <= PITCH;
  const [marginX, marginY] = [16 + longestName, upright ? 30 : 22 + longestName];
  const X = (x: number) => marginX + (x + 1) * PITCH;
  const Y = (y: number) => marginY + (highest - y) * PITCH;
  const width = Math.max(X(columns) + marginX, 300);
  const height = Y(lowest) + marginY + 22;
  const box = (x0: number, y0: number, x1: number, y1: number, fill: string) =>
    `<rect x="${x0}" y="${y0}" width="${x1 - x0}" height="${y1 - y0}" fill="${fill}"/>`;
  const mark = (x: number, y: number, half: number, fill: string) =>
    box(X(x) - half, Y(y) - half, X(x) + half, Y(y) + half, fill);

  const rowTerminal = (name: string, x: number, side: number) => {
    const y = side > 0 ? Y(highest) - 16 : Y(lowest) + 16;
    const place = upright ? 'text-anchor="middle"' : `transform="rotate(${-90 * side} ${X(x)} ${y})"`;
    return `${mark(x, side > 0 ? tracks + 1 : 0, 4, "#555")}<text x="${X(x)}" y="${y}" dy="4" ${place}>${escapeText(name)}</text>`;
  };
  const sideLabel = (name: string, x: number, y: number) =>
    `<text x="${X(x) + (x < 0 ? -8 : 8)}" y="${Y(y)}" dy="4" text-anchor="${x < 0 ? "end" : "start"}">${escapeText(name)}</text>`;
  const parts = new Map(names.map((name): [string, string[]] => [name, []]));
  const add = (name: string, part: string) => parts.get(String(name))?.push(part);
  for (const [x, side] of switchbox
    ? ([
        [-1, left],
        [columns, right],
      ] as const)
    : []) {
    for (const [i, net] of side.entries()) add(names[net], mark(x, i + 1, 4, "#555") + sideLabel(names[net], x, i + 1));
  }
  top.forEach((net, x) => {
    add(names[net], rowTerminal(names[net], x, 1));
    add(names[bottom[x]], rowTerminal(names[bottom[x]], x, -1));
  });
  for (const { name, wires, vias } of nets) {
    for (const [, x, y] of vias) add(name, mark(x, y, 3.5, "#111"));
    for (const [, x0, y, x1] of switchbox ? [] : wires) {
      for (const x of [x0, x1]) if (x < 0 || x === columns) add(name, sideLabel(String(name), x, y));
    }
  }
  const group = (name: string, content: string) =>
    `<g data-net="${escapeText(name)}"><title>net ${escapeText(name)}</title>${content}</g>`;
  const usedLayers = [...LAYER_STYLES.entries()].filter(([layer]) => wires.some((wire) => wire[0] === layer));
  const drawnLayers = usedLayers.map(([layer, { colour, width }]) => {
    const paths = nets.flatMap(({ name, wires }) => {
      const moves = wires
        .filter((wire) => wire[0] === layer)
        .map(([, x0, y0, x1, y1]) => `M${X(x0)} ${Y(y0)}L${X(x1)} ${Y(y1)}`);
      return moves.length > 0 ? [group(String(name), `<path d="${moves.join("")}"/>`)] : [];
    });
    return `<g data-layer="${layer}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-linecap="square">\n${paths.join("\n")}\n</g>`;
  });
  const legend = [...usedLayers.map(([, style]) => style), { name: "via", colour: "#111" }].map(
    ({ name, colour }, i) =>
      `${box(12 + 56 * i, height - 18, 22 + 56 * i, height - 8, colour)}<text x="${26 + 56 * i}" y="${height - 9}">${name}</text>`,
  );
  const trackLines = Array.from({ length: tracks }, (_, i) => `M${X(-1)} ${Y(i + 1)}H${X(columns)}`);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="monospace" font-size="11" role="img">`,
    `<title>${switchbox ? "Switchbox" : "Channel"} of ${columns} columns and ${tracks} tracks</title>`,
    box(0, 0, width, height, "#fff"),
    // The cells, or a switchbox's frame, with the routing region cut out.
    box(X(-1) - (switchbox ? 6 : 0), Y(highest) - 8, X(columns) + (switchbox ? 6 : 0), Y(lowest) + 8, "#e4e4e4"),
    box(X(-1), Y(tracks + 1), X(columns), Y(0), "#fff"),
    ...inserted.map((x) => box(X(x - 0.5), Y(tracks + 1), X(x + 0.5), Y(0), "#fff4cc")),
    `<path d="${trackLines.join("")}" stroke="#ddd" stroke-dasharray="2 3"/>`,
    ...drawnLayers,
    ...[...parts].filter(([name]) => name !== names[VACANT]).map(([name, content]) => group(name, content.join(""))),
    ...legend,
    "</svg>\n",
  ].join("\n");
}

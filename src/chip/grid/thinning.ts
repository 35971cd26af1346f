// Chooses among tracks that lie too near each other for all to be used. Ports cannot move, so they have the first say.

import type { Design } from "../../model/design.js";
import { firstFrom } from "../../model/first-from.js";
import { limitsOf } from "../../rules/limits.js";
import { padReach, type Untracked } from "./pads.js";

/** What a track is worth: by itself, if it keeps to the first one's beat, and for each port that it serves. */
const WORTH = 2 ** 17;
const ON_THE_BEAT = 1;

/** How many ports each line serves: those of its metal that lie on it, and those above or below that it has a via to. */
function portsServed({ ports, supplies, die, technology }: Design, metal: Untracked, lines: Int32Array): Int32Array {
  const served = new Int32Array(lines.length);
  const neighbours = [metal.viasDown[0]?.lowerLayer, metal.viasUp[0]?.upperLayer];
  const [from, to] = metal.horizontal ? (["y0", "y1"] as const) : (["x0", "x1"] as const);
  const pad = padReach(metal);
  // A via that leads away from the track needs room for a line's end, clear of the ports' own at the die's edge.
  const ends = neighbours.flatMap((layer) => (layer === undefined ? [] : limitsOf(technology.layers[layer])));
  const inset = pad.along + Math.max(0, ...ends.flatMap(({ endGap, keepOutBehind }) => [endGap, keepOutBehind]));
  for (const shape of ports.flatMap(({ net, shapes }) =>
    supplies.some((supply) => supply.net === net) ? [] : shapes,
  )) {
    const middle = (shape[from] + shape[to]) / 2;
    const isOwn = shape.layer === metal.index;
    if (!isOwn && !neighbours.includes(shape.layer)) continue;
    const low = isOwn ? middle : Math.max(shape[from] + pad.across, die[from] + inset);
    const high = isOwn ? middle : Math.min(shape[to] - pad.across, die[to] - inset);
    for (let line = firstFrom(lines, low); lines[line] <= high; line++) served[line] += isOwn ? 2 : 1;
  }
  return served;
}

/** The best of some even lines that lie at least `every` apart, by dynamic programming. `beat` is one that is preferred. */
export function thinOut(design: Design, metal: Untracked, lines: Int32Array, every: number, beat: number): Int32Array {
  const served = portsServed(design, metal, lines);
  // Of the lines from each on.
  const best = new Float64Array(lines.length + every);
  const withLine = (line: number): number =>
    WORTH * (1 + served[line]) + ((line - beat) % every === 0 ? ON_THE_BEAT : 0) + best[line + every];
  for (let line = lines.length - 1; line >= 0; line--) best[line] = Math.max(best[line + 1], withLine(line));
  const kept: number[] = [];
  for (let line = 0; line < lines.length; ) {
    const isKept = withLine(line) >= best[line + 1];
    if (isKept) kept.push(lines[line]);
    line += isKept ? every : 1;
  }
  return Int32Array.from(kept);
}

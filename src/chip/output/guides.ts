// The global routes as boxes that a detailed router can follow.

import { highOf, kindOf, LEFT_OUT, levelOf, lowOf, PITCH, RUN, trackOf } from "../../kernels/chip.js";
import { firstFrom } from "../../model/first-from.js";
import { type Box, boundingBox, grow, type Shape } from "../../model/geometry.js";
import { terminalShapes } from "../../model/placed.js";
import { RECT, type Wiring } from "../../model/wiring.js";
import { spotAt, wireShape } from "../grid/spots.js";
import type { Routing } from "../routing.js";
import { WiringBuilder } from "./wiring-builder.js";

/** Guides are whole gcells: a row high, and this many pitches wide. */
const GCELL_PITCHES = 16;

type Cover = (layer: number, box: Box) => void;

function shapesOf({ grid, work, chip }: Routing, terminal: number): Shape[] {
  const end = work.ends[chip.terminals.identity[terminal]];
  const shapes = end < 0 ? work.islands[~end].targets : terminalShapes(grid.design, end);
  return shapes.filter(({ layer }) => grid.design.technology.layers[layer].kind === "routing");
}

/** A pin's guides reach the levels next to it, and the point that is reserved for it. */
function coverPin(routing: Routing, terminal: number, cover: Cover): void {
  const { grid, chip } = routing;
  const { die } = grid.design;
  const [x, y] = [die.x0, die.y0].map(
    (corner, i) =>
      corner + Math.round(((i === 0 ? chip.terminals.x : chip.terminals.y)[terminal] * grid.pitch) / PITCH),
  );
  const isReserved = chip.terminals.assigned[terminal] >= 0;
  for (const shape of shapesOf(routing, terminal)) {
    const box = grow(isReserved ? boundingBox([shape, { x0: x, y0: y, x1: x, y1: y }]) : shape, grid.pitch);
    cover(shape.layer, box);
    for (const { index } of grid.levels) if (Math.abs(index - shape.layer) === 2) cover(index, box);
  }
}

function coverPath({ grid, chip: { corners, terminals } }: Routing, terminal: number, cover: Cover): void {
  const end = terminals.pathEnd[terminal];
  for (let at = terminals.path[terminal]; at < end; at += corners.stride) {
    const { xs, index } = grid.levels[corners.level[at]];
    const next =
      at + corners.stride < end && corners.level[at + corners.stride] === corners.level[at] ? at + corners.stride : at;
    const x = [at, next].map((corner) => xs[lowOf(corners.place[corner])]);
    const y = [at, next].map((corner) => Math.ceil(grid.halfEdges[highOf(corners.place[corner])]));
    cover(index, { x0: Math.min(...x), y0: Math.min(...y), x1: Math.max(...x), y1: Math.max(...y) });
  }
}

/** A net of a class has its wires already. */
function coverRoute({ grid, chip: { nets, pieces } }: Routing, net: number, cover: Cover): void {
  for (let at = nets.route[net]; at < nets.routeEnd[net] && kindOf(pieces.head[at]) === RUN; at += pieces.stride) {
    const level = grid.levels[levelOf(pieces.head[at])];
    const [from, to] = [lowOf, highOf].map((end) =>
      spotAt(level, level.stops[end(pieces.span[at])], level.tracks[trackOf(pieces.head[at])]),
    );
    cover(level.index, wireShape(grid, level.index, from, to));
  }
}

/** A connection that stage 2 leaves to the maze search gets the box between its pins, on every layer that it may need. */
function coverUnplanned(routing: Routing, terminal: number, cover: Cover): void {
  const { grid, chip } = routing;
  const { parent, path, pathEnd } = chip.terminals;
  if (parent[terminal] < 0 || pathEnd[terminal] > path[terminal]) return;
  const shapes = [terminal, parent[terminal]].flatMap((end) => shapesOf(routing, end));
  const top = Math.max(
    grid.levels[grid.levels.findIndex(({ inRange }) => inRange) + 1]?.index ?? 0,
    ...shapes.map(({ layer }) => layer),
  );
  for (const { index } of grid.levels) if (index <= top) cover(index, boundingBox(shapes));
}

/** Call it after stage 2. */
export function collectGuides(routing: Routing): Wiring {
  const { grid, work, chip } = routing;
  const { nets, terminals } = chip;
  const { die, defUnit } = grid.design;
  const width = GCELL_PITCHES * grid.pitch;
  const columns = Array.from({ length: Math.ceil((die.x1 - die.x0) / width) + 1 }, (_, i) =>
    Math.min(die.x1, die.x0 + i * width),
  );
  const rows = grid.halfEdges.filter((_, half) => half % 2 === 0).map(Math.ceil);
  const snap = (lines: number[], low: number, high: number): number[] => {
    const gcellOf = (at: number): number => Math.max(0, Math.min(lines.length - 2, firstFrom(lines, at + 1) - 1));
    return [lines[gcellOf(low)], lines[gcellOf(high) + 1]].map((line) => Math.round(line / defUnit) * defUnit);
  };
  const out = new WiringBuilder(grid.design.nets.count, 4 * work.ends.length);
  for (let job = 0, net = 0; job < routing.nets; job++, net += nets.stride) {
    if (nets.state[net] & LEFT_OUT) continue;
    out.startNet(work.net[job]);
    const seen = new Set<string>();
    const cover: Cover = (layer, box) => {
      const [[x0, x1], [y0, y1]] = [snap(columns, box.x0, box.x1), snap(rows, box.y0, box.y1)];
      const key = `${layer} ${x0} ${y0} ${x1} ${y1}`;
      if (!seen.has(key)) out.add(RECT, layer, x0, y0, x1, y1);
      seen.add(key);
    };
    coverRoute(routing, net, cover);
    for (
      let terminal = work.first[job] * terminals.stride;
      terminal < work.first[job + 1] * terminals.stride;
      terminal += terminals.stride
    ) {
      coverPin(routing, terminal, cover);
      coverPath(routing, terminal, cover);
      if (nets.wireClass[net] === 0) coverUnplanned(routing, terminal, cover);
    }
  }
  return out.finish();
}

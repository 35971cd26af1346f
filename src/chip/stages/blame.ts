// Finds the piece of a route that a fault is due to, and forbids it.
import type { NumberedFault } from "../../check/findings.js";
import type { Fault } from "../../check/report.js";
import * as kernel from "../../kernels/chip.js";
import type { Design } from "../../model/design.js";
import { type Box, grow, type Shape, shift, touches } from "../../model/geometry.js";
import { ITEM_WORDS, itemShapes } from "../../model/wiring.js";
import { toPosition } from "../grid/grid.js";
import { spotAt, wireShape } from "../grid/spots.js";
import { jobsOf, type Routing, terminalCount } from "../routing.js";
import { giveUp } from "./4-repair.js";
import { widenPin } from "./second-access.js";

/** How many pitches around a fault its cause is looked for. */
const MARGINS = [0, 1, 3];

interface Suspect {
  net: number;
  piece: number;
}

export function placeOf({ technology, unitsPerMicron }: Design, { layer, box }: Fault): Shape {
  const [x0, y0, x1, y1] = [box.x0, box.y0, box.x1, box.y1].map((at) => Math.round(at * unitsPerMicron));
  return { layer: technology.layers.findIndex(({ name }) => name === layer), x0, y0, x1, y1 };
}

/** The wire of a run or a jog from one of its nodes to another. */
function stepShape({ grid, chip }: Routing, piece: number, from: number, to: number): Shape {
  const head = chip.pieces.head[piece];
  const level = grid.levels[kernel.levelOf(head)];
  const line = kernel.trackOf(head);
  const at = (i: number) =>
    kernel.kindOf(head) === kernel.RUN
      ? spotAt(level, level.stops[i], level.tracks[line])
      : spotAt(level, level.stops[line], level.tracks[i]);
  return wireShape(grid, level.index, at(from), at(to));
}

function shapesOf(routing: Routing, piece: number): Shape[] {
  const { grid, chip } = routing;
  const { pieces, points } = chip;
  const { technology } = grid.design;
  const head = pieces.head[piece];
  const kind = kernel.kindOf(head);
  const [track, stop] = [kernel.trackOf(head), kernel.lowOf(pieces.span[piece])];
  if (kind <= kernel.JOG) return [stepShape(routing, piece, stop, kernel.highOf(pieces.span[piece]))];
  if (kind > kernel.ACCESS) return [];
  const level = grid.levels[kernel.levelOf(head)];
  const { x, y } = spotAt(level, level.stops[stop], level.tracks[track]);
  if (kind === kernel.VIA) return technology.vias[level.viasUp[0].index].shapes.map((shape) => shift(shape, x, y));
  const point = kernel.pointAt(
    chip,
    kernel.terminalOfAccess(pieces, piece),
    kernel.groupOfAccess(pieces, piece),
    track,
    stop,
  );
  const shapes = [
    wireShape(
      grid,
      level.index,
      { x, y },
      spotAt(level, level.stops[stop] + points.offset[point], level.tracks[track]),
    ),
  ];
  for (let at = points.firstItem[point]; at < points.endItem[point]; at += ITEM_WORDS)
    shapes.push(...itemShapes(technology, points, at / ITEM_WORDS).map((shape) => shift(shape, x, y)));
  return shapes;
}

/** Closes an access group, unless it is its pin's last. */
function closeAccess({ chip: { pieces, terminals, groups } }: Routing, piece: number): boolean {
  const terminal = kernel.terminalOfAccess(pieces, piece);
  const rest =
    terminals.openGroups[terminal] &
    ~(1 << ((kernel.groupOfAccess(pieces, piece) - terminals.firstGroup[terminal]) / groups.stride));
  if (rest !== 0) terminals.openGroups[terminal] = rest;
  return rest !== 0;
}

/** Forbids a piece, or its steps in a box. Returns false if it is indispensable. */
function forbid(routing: Routing, piece: number, box: Box): boolean {
  const { chip } = routing;
  const head = chip.pieces.head[piece];
  const [kind, level, line] = [kernel.kindOf(head), kernel.levelOf(head), kernel.trackOf(head)];
  const [low, high] = [kernel.lowOf(chip.pieces.span[piece]), kernel.highOf(chip.pieces.span[piece])];
  const flag = (track: number, stop: number, flags: number): boolean => {
    chip.tileBytes[kernel.ownNode(chip, kernel.NODES, level, track, stop)] |= flags;
    return true;
  };
  if (kind === kernel.ACCESS) return closeAccess(routing, piece);
  if (kind === kernel.VIA) return flag(line, low, kernel.NO_VIA_UP);
  let isForbidden = false;
  for (let i = low; i < high; i++) {
    if (touches(stepShape(routing, piece, i, i + 1), box))
      isForbidden = kind === kernel.RUN ? flag(line, i, kernel.NO_AHEAD) : flag(i, line, kernel.NO_ACROSS);
  }
  return isForbidden;
}

export class Blame {
  constructor(private readonly routing: Routing) {}

  /** Forbids a cause of each fault, or gives up the net that has to have it. Returns false if no fault is the router's. */
  settle(faults: NumberedFault[]): boolean {
    const { routing } = this;
    const doomed = new Map<number, Fault>();
    let isBlamed = false;
    for (const fault of faults) {
      const nets = fault.netNumbers.flatMap((net) => jobsOf(routing, net));
      if (fault.kind !== "open") isBlamed = this.blame(fault, nets, doomed) || isBlamed;
      else if (nets.every((net) => this.isFinished(net))) for (const net of nets) doomed.set(net, fault);
    }
    const { grid } = routing;
    for (const [net, fault] of doomed) {
      const { x0, y0 } = placeOf(grid.design, fault);
      const [x, y] = [toPosition(grid, x0 - grid.design.die.x0), toPosition(grid, y0 - grid.design.die.y0)];
      giveUp(
        routing,
        net,
        routing.clock.isLate ? { cause: "time-limit" } : { cause: "rule", x, y, detail: fault.message },
      );
    }
    return isBlamed || doomed.size > 0;
  }

  /** An access point comes before a via, and a via before a wire. */
  private blame(fault: Fault, nets: number[], doomed: Map<number, Fault>): boolean {
    const { routing } = this;
    const { grid, chip } = routing;
    const place = placeOf(grid.design, fault);
    const pitch = (grid.levels.find(({ index }) => index >= place.layer) ?? grid).pitch;
    const isOffGrid = ({ piece }: Suspect): boolean =>
      shapesOf(routing, piece).length > 4 ||
      chip.groups.cost[kernel.groupOfAccess(chip.pieces, piece)] !== chip.viaCost;
    const guilt = (suspect: Suspect): number => {
      const kind = kernel.kindOf(chip.pieces.head[suspect.piece]);
      return kind === kernel.ACCESS && !isOffGrid(suspect) ? kernel.VIA - 0.5 : kind;
    };
    let indispensable: number | undefined;
    for (const margin of MARGINS) {
      const box = grow(place, margin * pitch);
      const suspects = nets.flatMap((net) => this.piecesIn(net, box)).sort((a, b) => guilt(b) - guilt(a));
      const guilty = routing.clock.isLate ? undefined : suspects.find(({ piece }) => forbid(routing, piece, box));
      if (guilty) {
        chip.nets.state[guilty.net] |= kernel.SUSPECT;
        return true;
      }
      const isAccess = ({ piece }: Suspect): boolean => kernel.kindOf(chip.pieces.head[piece]) === kernel.ACCESS;
      const widens = ({ net, piece }: Suspect): boolean =>
        widenPin(routing, net, kernel.terminalOfAccess(chip.pieces, piece));
      if (!routing.clock.isLate && suspects.filter(isAccess).some(widens)) return true;
      indispensable ??= suspects[0]?.net;
    }
    if (indispensable !== undefined) doomed.set(indispensable, fault);
    return false;
  }

  private piecesIn(net: number, box: Shape): Suspect[] {
    const { nets, pieces } = this.routing.chip;
    const suspects: Suspect[] = [];
    for (let piece = nets.route[net]; piece < nets.routeEnd[net]; piece += pieces.stride)
      if (shapesOf(this.routing, piece).some((shape) => shape.layer === box.layer && touches(shape, box)))
        suspects.push({ net, piece });
    return suspects;
  }

  private isFinished(net: number): boolean {
    const { chip, work } = this.routing;
    const job = net / chip.nets.stride;
    return (
      (chip.nets.state[net] & kernel.LEFT_OUT) === 0 &&
      chip.nets.stranded[net] < 0 &&
      terminalCount(chip, net) === work.first[job + 1] - work.first[job]
    );
  }
}

// What is to be routed. A net without wiring is one job; a net with some becomes a job for each gap in it.
import { type Design, nameAt, PORT } from "../../model/design.js";
import { InputError } from "../../model/errors.js";
import { type Box, boundingBox, contains, FAR, grow, type Shape } from "../../model/geometry.js";
import { shapesIn, shapesNear } from "../grid/spacing.js";
import type { RouteOptions } from "../report.js";
import { type Component, findComponents, terminalShapes } from "./components.js";

/** How many pitches around its nearest point old wiring may be entered; and a rail, which is open all along. */
const WINDOW = 8;
const RAIL_WINDOW = 2.5;
/** Up to this size, a net with a port is searched for pins that touch. */
const FEW_TERMINALS = 16;

/** Metal to be entered that is no pin of a cell: a port, a rail, old wiring. */
export interface Island {
  /** A terminal of the design on it, or -1. */
  terminal: number;
  targets: Shape[];
  isRail: boolean;
}

export interface Worklist {
  /** Per job: its net in the design. */
  net: Int32Array;
  /** Job j joins `ends[first[j]..first[j + 1]]`. */
  first: Int32Array;
  /** A terminal of the design that is a cell's pin, or ~island. */
  ends: Int32Array;
  islands: Island[];
  /** Per listed net, 1 if it is left out. If it has no wiring, each of its pins is a job of its own, with nothing to join. */
  leftOut: Uint8Array;
  skipped: number;
}

/** `*` and `?` are wildcards. Escapes do not count, on either side. */
function matches(pattern: string, name: string): boolean {
  let [at, seen, star, resume] = [0, 0, -1, 0];
  while (seen < name.length) {
    if (pattern[at] === "*") [star, resume] = [at++, seen];
    else if (pattern[at] === "?" || pattern[at] === name[seen]) [at, seen] = [at + 1, seen + 1];
    else if (star >= 0) [at, seen] = [star + 1, ++resume];
    else return false;
  }
  return /^\**$/.test(pattern.slice(at));
}

/** Per listed net, 1 if it is to be left out. */
function leftOut({ nets }: Design, { only, skip = [] }: RouteOptions, warn: (warning: string) => void): Uint8Array {
  const out = new Uint8Array(nets.listed).fill(only ? 1 : 0);
  if (!only && skip.length === 0) return out;
  const plain = (text: string): string => text.replaceAll("\\", "");
  const names = Array.from(out, (_, net) => plain(nameAt(nets.names, net)));
  const byName = new Map(names.map((name, net) => [name, net]));
  const named = (pattern: string): number[] => {
    if (/[*?]/.test(pattern)) return names.flatMap((name, net) => (matches(pattern, name) ? [net] : []));
    const net = byName.get(pattern);
    return net === undefined ? [] : [net];
  };
  for (const pattern of only ?? []) {
    const found = named(plain(pattern));
    if (found.length === 0) throw new InputError(`no net to route matches ${pattern}`);
    for (const net of found) out[net] = 0;
  }
  for (const pattern of skip) {
    const found = named(plain(pattern));
    if (found.length === 0) warn(`no net to skip matches ${pattern}`);
    for (const net of found) out[net] = 1;
  }
  return out;
}

interface Gap {
  length: number;
  from: number;
  /** The nearest boxes of the component and of `from`. */
  here: Box;
  there: Box;
}

/** Shortens a gap to the nearest pair of its own `boxes` and those of the component `from`, if that is nearer. */
function narrow(gap: Gap, boxes: Box[], from: number, theirs: Box[]): void {
  for (let i = 0; i < theirs.length; i++) {
    const there = theirs[i];
    for (let j = 0; j < boxes.length; j++) {
      const here = boxes[j];
      if (here.y0 - there.y1 >= gap.length || there.y0 - here.y1 >= gap.length) continue;
      const length =
        Math.max(0, here.x0 - there.x1, there.x0 - here.x1) + Math.max(0, here.y0 - there.y1, there.y0 - here.y1);
      if (length >= gap.length) continue;
      gap.length = length;
      gap.from = from;
      gap.here = here;
      gap.there = there;
    }
  }
}

/** The edges of a minimum spanning tree, in the order of its growth, each with the component that it adds. */
function spanningGaps(boxes: Box[][]): [number, Gap][] {
  const gaps = boxes.map(([here]): Gap => ({ length: FAR, from: 0, here, there: here }));
  const waiting = [...gaps.keys()].slice(1);
  const tree: [number, Gap][] = [];
  for (let from = 0; waiting.length > 0; tree.push([from, gaps[from]])) {
    let nearest = 0;
    for (let i = 0; i < waiting.length; i++) {
      narrow(gaps[waiting[i]], boxes[waiting[i]], from, boxes[from]);
      if (gaps[waiting[i]].length < gaps[waiting[nearest]].length) nearest = i;
    }
    from = waiting.splice(nearest, 1)[0];
  }
  return tree;
}

/** The metal of a component around the point of its `box` that is nearest to `other`. */
function islandNear(
  { technology }: Design,
  { terminals, shapes: all }: Component,
  box: Box,
  other: Box,
  isRail: boolean,
): Island {
  const pitches = isRail ? RAIL_WINDOW : WINDOW;
  const x = Math.max(box.x0, Math.min(box.x1, other.x0));
  const y = Math.max(box.y0, Math.min(box.y1, other.y0));
  const spot = { x0: x, y0: y, x1: x, y1: y };
  const reaches = technology.layers.map(({ width, pitch }) => Math.round(pitches * Math.max(pitch, 2 * width)));
  const shapes = shapesIn(all, grow(spot, Math.max(...reaches) + 1));
  const targets = reaches.flatMap((reach, layer) => {
    return (technology.layers[layer].kind === "cut" ? [] : shapesNear(shapes, layer, spot, reach)).map(
      ({ x0, y0, x1, y1 }) => ({
        layer,
        x0: Math.max(x0, x - reach),
        y0: Math.max(y0, y - reach),
        x1: Math.min(x1, x + reach),
        y1: Math.min(y1, y + reach),
      }),
    );
  });
  // Where a wire was taken off a via, the pad that is left may need the new wire for its area.
  const isStarved = (pad: Shape): boolean =>
    (pad.x1 - pad.x0) * (pad.y1 - pad.y0) < technology.layers[pad.layer].minArea &&
    shapesNear(shapes, pad.layer, pad, 1).length === 1;
  const isNew = (target: Shape, i: number): boolean =>
    !targets.some(
      (other, j) => other.layer === target.layer && contains(other, target) && (j < i || !contains(target, other)),
    );
  const starved = targets.filter(
    (target) => isStarved(target) && shapes.some((shape) => shape.layer === target.layer && contains(target, shape)),
  );
  return { terminal: terminals[0] ?? -1, targets: starved.length > 0 ? starved : targets.filter(isNew), isRail };
}

/** Groups bare pins into jobs, each with the spots of old wiring where it is to end. */
function jobsAround(design: Design, components: Component[], isSupply: boolean): (number | Island)[][] {
  const isMetal = (shape: Shape): boolean => design.technology.layers[shape.layer].kind === "routing";
  const boxes = components.map(({ shapes, bare }) => {
    const metal = shapes.filter(isMetal);
    return metal.length === 0 ? [design.die] : bare ? [boundingBox(metal)] : metal;
  });
  const jobOf = new Map<number, (number | Island)[]>();
  if (components[0].bare) jobOf.set(0, [components[0].terminals[0]]);
  const jobs = new Set<(number | Island)[]>();
  for (const [added, { from, here, there }] of spanningGaps(boxes)) {
    const job = jobOf.get(from) ?? [islandNear(design, components[from], there, here, isSupply)];
    const component = components[added];
    job.push(component.bare ? component.terminals[0] : islandNear(design, component, here, there, isSupply));
    if (component.bare) jobOf.set(added, job);
    jobs.add(job);
  }
  return [...jobs];
}

export function listWork(design: Design, options: RouteOptions, warn: (warning: string) => void): Worklist {
  const { nets, wiring, specialWiring } = design;
  const out = leftOut(design, options, warn);
  const supplies = new Map(design.supplies.map((supply) => [supply.net, supply]));
  const withPort = new Set(design.ports.map((port) => port.net));
  // A gap takes at most two ends, and there are no more gaps than terminals.
  const most = nets.firstTerminal[nets.listed];
  const [net, first, ends] = [new Int32Array(most), new Int32Array(most + 1), new Int32Array(2 * most)];
  const islands: Island[] = [];
  let [jobs, end, skipped] = [0, 0, 0];
  const add = (what: number | Island): void => {
    if (typeof what !== "number") ends[end++] = ~(islands.push(what) - 1);
    else if (nets.component[what] === PORT)
      add({ terminal: what, targets: terminalShapes(design, what), isRail: false });
    else ends[end++] = what;
  };
  const finish = (owner: number): void => {
    net[jobs++] = owner;
    first[jobs] = end;
  };
  for (let n = 0; n < nets.listed; n++) {
    const count = nets.firstTerminal[n + 1] - nets.firstTerminal[n];
    skipped += out[n];
    if (count === 0) continue;
    const isWired = wiring.first[n + 1] > wiring.first[n] || specialWiring.first[n + 1] > specialWiring.first[n];
    if (out[n]) {
      if (isWired || count === 1) continue;
      for (let terminal = nets.firstTerminal[n]; terminal < nets.firstTerminal[n + 1]; terminal++) {
        add(terminal);
        finish(n);
      }
    } else if (isWired || supplies.has(n) || (count <= FEW_TERMINALS && withPort.has(n))) {
      const components = findComponents(design, n, supplies.get(n));
      for (const job of components.length > 1 ? jobsAround(design, components, supplies.has(n)) : []) {
        job.forEach(add);
        finish(n);
      }
    } else if (count > 1) {
      for (let terminal = nets.firstTerminal[n]; terminal < nets.firstTerminal[n + 1]; terminal++) add(terminal);
      finish(n);
    }
  }
  return {
    net: net.subarray(0, jobs),
    first: first.subarray(0, jobs + 1),
    ends: ends.subarray(0, end),
    islands,
    leftOut: out,
    skipped,
  };
}

/** The layers on which the pins to be routed have to be entered. */
export function pinLayers({ technology, components, nets }: Design, { ends, islands }: Worklist): Set<number> {
  const used = technology.cells.map(({ pins }) => new Uint8Array(pins.length));
  for (let i = 0; i < ends.length; i++) {
    if (ends[i] >= 0) used[components.cell[nets.component[ends[i]]]][nets.pin[ends[i]]] = 1;
  }
  const pins = technology.cells.flatMap((cell, i) => cell.pins.filter((_, pin) => used[i][pin]));
  const layers = new Set<number>();
  for (const shapes of [...pins.map((pin) => pin.shapes), ...islands.map((island) => island.targets)]) {
    const metals = shapes.map(({ layer }) => layer).filter((layer) => technology.layers[layer].kind === "routing");
    if (metals.length > 0) layers.add(metals.reduce((a, b) => Math.min(a, b)));
  }
  return layers;
}

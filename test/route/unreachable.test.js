// A pin may stay open only if it has no legal access at all. The search here shares nothing with the router or
// the checker. It asks for fewer rules than the LEF does, so what it cannot reach, nothing can.
import Flatbush from "flatbush";
import { describe, expect, test } from "vitest";
import { readChip } from "../../src/formats/chip.js";
import { route } from "../../src/index.js";
import { boundingBox, contains, grow, shift } from "../../src/model/geometry.js";
import { placeShapes, terminalShapes } from "../../src/model/placed.js";
import { requiredSpacing } from "../../src/model/technology.js";
import { itemShapes } from "../../src/model/wiring.js";
import { hasShared, sharedPath, sources } from "../support/shared.js";

/** In nanometres. Metal that gets so far from its pin counts as a way out. */
const REACH = 100;

const gapOn = (a, b, axis) => Math.max(a[`${axis}0`] - b[`${axis}1`], b[`${axis}0`] - a[`${axis}1`]);
const overlap = (a, b) => gapOn(a, b, "x") < 0 && gapOn(a, b, "y") < 0;
const distance = (a, b) => Math.hypot(Math.max(0, gapOn(a, b, "x")), Math.max(0, gapOn(a, b, "y")));

/** What a box that holds the pin adds to it. */
const beyond = (pin, box) =>
  [
    { ...box, x1: pin.x0 },
    { ...box, x0: pin.x1 },
    { ...box, y1: pin.y0 },
    { ...box, y0: pin.y1 },
  ].filter(({ x0, y0, x1, y1 }) => x0 < x1 && y0 < y1);

/** Under RIGHTWAYONGRIDONLY, the wire that leaves a via's far pad lies on a track. M3 and M5 run vertically. */
const isOnTrack = ({ tracks }, layer, x) =>
  tracks.some((each) => each.layer === layer && !each.horizontal && (x - each.start) % each.step === 0);

/**
 * Under RECTONLY, the metal on a pin is one rectangle, which holds a via's pad or goes on out of reach. Yields the least
 * metal of each such way: for each via, on each track, at each point of the manufacturing grid.
 */
function* waysOut(design, pin) {
  const { vias, layers, manufacturingGrid: step } = design.technology;
  for (const [side, by] of Object.entries({ x0: -REACH, x1: REACH, y0: -REACH, y1: REACH }))
    yield beyond(pin, { ...pin, [side]: pin[side] + by });
  const { x0, y0, x1, y1 } = grow(pin, REACH);
  for (const { shapes } of vias.filter((via) => via.shapes.some(({ layer }) => layer === pin.layer))) {
    const far = shapes.find(({ layer }) => layer !== pin.layer && layers[layer].kind === "routing");
    for (let x = x0; x <= x1; x += step)
      for (let y = y0; y <= y1 && isOnTrack(design, far.layer, x); y += step)
        yield shapes
          .map((shape) => shift(shape, x, y))
          .flatMap((pad) => (pad.layer === pin.layer ? beyond(pin, { ...pad, ...boundingBox([pin, pad]) }) : pad));
  }
}

/**
 * New metal must keep its spacing from other nets, unless the pin itself is nearer to them. It must keep off the macro's
 * obstructions, unless the pin overrules them there. A pin that another net touches is a short already.
 */
function hasAccess(design, pin, others, obstructions) {
  const { technology } = design;
  const fromPin = (shape) => (shape.layer === pin.layer ? distance(shape, pin) : Infinity);
  if (others.some((shape) => fromPin(shape) === 0)) return false;
  const spacingOf = ({ layer, x0, y0, x1, y1 }) =>
    requiredSpacing(technology.layers[layer], Math.min(x1 - x0, y1 - y0), 0);
  const isTooNear = (shape, gap) => gap < spacingOf(shape) && gap <= fromPin(shape);
  const { width, spacing } = technology.layers[pin.layer];
  const overrules = (metal) => metal.layer === pin.layer && contains(grow(pin, width + spacing), metal);
  const isLegal = (metal) =>
    (overrules(metal) || !obstructions.some((shape) => shape.layer === metal.layer && overlap(shape, metal))) &&
    !others.some((shape) => shape.layer === metal.layer && isTooNear(shape, distance(shape, metal)));
  for (const way of waysOut(design, pin)) if (way.every(isLegal)) return true;
  return false;
}

function macroPinsWithoutAccess(design) {
  const { technology, specialWiring, nets, components } = design;
  const supplies = Array.from({ length: specialWiring.first.at(-1) }, (_, item) =>
    itemShapes(technology, specialWiring, item).filter(({ layer }) => /^M[345]$/.test(technology.layers[layer].name)),
  ).flat();
  const index = new Flatbush(supplies.length);
  for (const { x0, y0, x1, y1 } of supplies) index.add(x0, y0, x1, y1);
  index.finish();
  return [...nets.component.entries()].flatMap(([terminal, component]) => {
    const cell = technology.cells[components.cell[component]];
    if (!cell || cell.isCore) return [];
    const [pin, ...more] = terminalShapes(design, terminal);
    if (technology.layers[pin.layer].name !== "M4" || more.length > 0)
      throw new Error("the search needs one box on M4");
    const around = grow(pin, 3 * REACH);
    const near = index.search(around.x0, around.y0, around.x1, around.y1).map((at) => supplies[at]);
    const placed = (shapes) => placeShapes(design, component, shapes).filter((shape) => overlap(shape, around));
    const otherPins = cell.pins.flatMap(({ shapes }, its) => (its === nets.pin[terminal] ? [] : shapes));
    return hasAccess(design, pin, [...near, ...placed(otherPins)], placed(cell.obstructions))
      ? []
      : `(${(pin.x0 + pin.x1) / 2000}, ${(pin.y0 + pin.y1) / 2000})`;
  });
}

/** The router warns of these pins before it lays any wire. */
async function pinsCalledUnreachable(def, lef) {
  const places = [];
  const stop = new AbortController();
  const routing = route({
    def,
    lef,
    layers: { low: "M2", high: "M7" },
    signal: stop.signal,
    onWarning: (warning) => places.push(...(/(\([\d., ]+\)) um cannot be reached/.exec(warning)?.slice(1) ?? [])),
    onProgress: ({ stage }) => stage === "same-row nets" && stop.abort(),
  });
  await expect(routing).rejects.toThrow(/abort/);
  return places;
}

describe.skipIf(!hasShared())("ariane_asap7", () => {
  test("the router gives up just those pins that the power grid leaves no legal access", async () => {
    const [def, lef] = sources({
      def: sharedPath("designs", "ariane_asap7.def.gz"),
      lefs: ["tech", "cells", "srams"].map((part) => sharedPath("tech", `iccad_asap7_${part}.lef.gz`)),
    });
    const hopeless = macroPinsWithoutAccess((await readChip(def, lef)).design);
    expect(hopeless.length).toBeGreaterThan(0);
    expect((await pinsCalledUnreachable(def, lef)).sort()).toEqual(hopeless.sort());
  });
});

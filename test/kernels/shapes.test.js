// The kernels for rectangles, and the map that files things by two words.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isTooNear } from "../../assembly/chip/shapes/clearance.js";
import { addShape, addShifted } from "../../assembly/chip/shapes/shapes.js";
import * as kernel from "../../src/kernels/chip.js";
import { bindKernels } from "../../src/kernels/engine.js";
import { Heap } from "../../src/kernels/heap.js";
import { columns, table } from "../../src/kernels/records.js";
import { touches } from "../../src/model/geometry.js";
import { defText, lefText } from "../support/texts.js";
import { between, ENGINES, forAll, list, range, routingOfTexts } from "./routing.js";

const { NO_ACROSS, NO_AHEAD, NO_VIA_DOWN, NO_VIA_UP, NODES, nodeByte } = kernel;

const boxes = (corner, side) =>
  fc.tuple(corner, corner, side, side).map(([x0, y0, wide, high]) => ({ x0, y0, x1: x0 + wide, y1: y0 + high }));
const boxAt = ({ x0, y0, x1, y1 }, row) => ({ x0: x0[row], y0: y0[row], x1: x1[row], y1: y1[row] });

function shapeList(heap, rows) {
  const shapes = table(heap, kernel.Shapes, rows);
  return { shapes, end: 0, capacity: rows * shapes.stride };
}

/** A small chip with one net, between two ports in a corner of M3. */
function routingWith(parts, lef, engine) {
  const port = (name, x) => `${name} + NET n + LAYER M3 ( -200 -200 ) ( 200 200 ) + PLACED ( ${x} 500 ) N`;
  const nets = ["n ( PIN a ) ( PIN b )"];
  return routingOfTexts(
    defText({ components: [], pins: [port("a", 500), port("b", 3500)], nets, ...parts }),
    lef,
    engine,
  );
}

describe.each(ENGINES)("on the %s engine", (engine) => {
  test("an index finds each shape that touches a window, once", () => {
    // Sides of every size of square, and few heads, so that squares share them.
    const side = fc.tuple(between(0, 17), between(-1, 1)).map(([bits, more]) => 2 ** bits + more);
    const shape = fc.tuple(between(0, 1), boxes(between(-300, 300), side));
    const window = fc.tuple(between(0, 1), boxes(between(-400, 400), between(0, 100)), between(0, 20));
    return forAll(fc.tuple(list(shape, 0, 60), list(window, 10, 10)), 40, async ([shapes, windows]) => {
      const heap = new Heap(1 << 16);
      const all = shapeList(heap, 100);
      const index = { shapes: all.shapes, corners: columns(heap, kernel.CornerIndex, 100, { shift: 3, mask: 15 }) };
      const found = { rows: heap.ints(101), count: 0, capacity: 100 };
      const kernels = bindKernels(engine, heap, [all]);
      const add = (layer, { x0, y0, x1, y1 }) => kernels.addShape(all, layer, x0, y0, x1, y1);
      const rows = shapes.map(([layer, box]) => add(layer, box));
      for (const row of rows) kernels.fileShape(index, row);
      for (const [layer, box, margin] of windows) {
        const count = kernels.findShapes(index, found, layer, all.shapes, add(0, box), margin);
        const grown = { x0: box.x0 - margin, y0: box.y0 - margin, x1: box.x1 + margin, y1: box.y1 + margin };
        const expected = rows.filter((_, i) => shapes[i][0] === layer && touches(shapes[i][1], grown));
        expect([...found.rows.slice(0, count).sort()]).toEqual(expected);
      }
    });
  });

  test("cutting out leaves each bare square in just one part", () => {
    const box = boxes(between(0, 8), between(1, 8));
    const squaresOf = ({ x0, y0, x1, y1 }) =>
      range(x1 - x0, x0).flatMap((x) => range(y1 - y0, y0).map((y) => 16 * x + y));
    return forAll(fc.tuple(list(box, 1, 4), list(box, 1, 3)), 100, async ([covers, cloths]) => {
      const heap = new Heap(1 << 16);
      const all = shapeList(heap, 400);
      const kernels = bindKernels(engine, heap, [all]);
      const add = ({ x0, y0, x1, y1 }) => kernels.addShape(all, 0, x0, y0, x1, y1);
      const [rows, [first]] = [covers.map(add), cloths.map(add)];
      for (const cover of rows) kernels.cutOut(all, first, cover);
      const { stride } = all.shapes;
      const parts = range((add(covers[0]) - first) / stride).map((i) =>
        squaresOf(boxAt(all.shapes, first + i * stride)),
      );
      const covered = new Set(covers.flatMap(squaresOf));
      const bare = cloths.flatMap(squaresOf).filter((square) => !covered.has(square));
      expect(parts.flat().sort()).toEqual(bare.sort());
      expect(parts).not.toContainEqual([]);
    });
  });

  test("a key map agrees with a Map, also once it is cleared", () => {
    const word = fc.oneof(between(-2, 2), fc.integer());
    return forAll(list(list(fc.tuple(word, word), 0, 40), 3, 3), 20, async (rounds) => {
      const heap = new Heap(1 << 16);
      const map = columns(heap, kernel.KeyMap, 41, { mask: 7, count: 0 });
      const kernels = bindKernels(engine, heap, [map]);
      for (const keys of rounds) {
        const known = new Map();
        keys.forEach(([first, second], value) => {
          const slot = kernels.findKey(map, first, second);
          expect(slot === 0 ? undefined : map.value[slot]).toBe(known.get(`${first} ${second}`));
          if (slot !== 0) return;
          kernels.addKey(map, first, second, value);
          known.set(`${first} ${second}`, value);
        });
        kernels.clearKeys(map);
      }
    });
  });

  test("the first line from a coordinate is the one that a scan finds, however uneven the lines", async () => {
    const { chip, kernels } = await routingWith({}, lefText(), engine);
    const gap = fc.oneof(between(1, 3), between(1, 1 << 24));
    await forAll(fc.tuple(between(-(1 << 29), 0), list(gap, 0, 40)), 100, async ([start, gaps]) => {
      const lines = [start];
      for (const next of gaps) lines.push(lines.at(-1) + next);
      const AXIS = 3;
      chip.axes.coordinate.set(lines, AXIS);
      const asked = lines.flatMap((line) => [line - 1, line, line + 1]);
      expect(asked.map((least) => kernels.lineFrom(chip, AXIS, lines.length, least))).toEqual(
        asked.map((least) => lines.filter((line) => line < least).length),
      );
    });
  });

  // The grid may forbid more than it must where the spacing depends on widths, runs or ends.
  test.each([
    ["just", "plain spacing", ""],
    ["at least", "a spacing table", "SPACINGTABLE PARALLELRUNLENGTH 0 1.5 WIDTH 0 0.4 0.4 WIDTH 1 0.5 0.9 ;"],
    ["at least", "end-of-line spacing", "SPACING 0.6 ENDOFLINE 0.5 WITHIN 0.1 ;"],
  ])("an obstacle forbids %s the steps and vias that are too near it, under %s", (how, _, rule) => {
    const lef = lefText({ rules: { M2: rule } });
    const tenths = (min, max) => between(min, max).map((length) => 100 * length);
    const blockage = fc.tuple(fc.constantFrom("M2", "M2", "V2"), boxes(tenths(50, 120), tenths(1, 30)));
    let forbidden = 0;
    return forAll(list(blockage, 1, 3), 15, async (blocks) => {
      const blockages = blocks.map(([on, { x0, y0, x1, y1 }]) => `LAYER ${on} RECT ( ${x0} ${y0} ) ( ${x1} ${y1} )`);
      const { chip, grid, shop } = await routingWith({ die: "( 0 0 ) ( 20000 20000 )", blockages }, lef, engine);
      const all = shapeList(new Heap(1 << 16), 16);
      const { fixed, fixedEnd } = shop.obstacles;
      const obstacles = range(fixedEnd / fixed.stride).map((i) => addShifted(all, fixed, i * fixed.stride, 0, 0));
      const isForbidden = (layer, x0, y0, x1, y1, half) => {
        const by = half * grid.design.defUnit;
        const metal = addShape(all, layer, x0 - by, y0 - by, x1 + by, y1 + by);
        all.end = metal;
        return obstacles.some((obstacle) => isTooNear(chip, all.shapes, metal, obstacle, false));
      };
      const { index, xs, ys, allowsJogs } = grid.levels[1];
      const wrong = [];
      for (const track of range(15, 3))
        for (const stop of range(15, 3)) {
          const [x, y] = [xs[track], ys[stop]];
          const isPadForbidden = isForbidden(index, x, y, x, y, 200);
          const expected =
            (isForbidden(index, x, y, x, ys[stop + 1], 200) ? NO_AHEAD : 0) |
            (allowsJogs && isForbidden(index, x, y, xs[track + 1], y, 200) ? NO_ACROSS : 0) |
            (isPadForbidden ? NO_VIA_DOWN : 0) |
            (isPadForbidden || isForbidden(index + 1, x, y, x, y, 100) ? NO_VIA_UP : 0);
          const flags = nodeByte(chip, NODES, 1, track, stop);
          if ((how === "just" ? flags : flags & expected) !== expected) wrong.push({ track, stop, flags, expected });
          forbidden += Number(expected !== 0);
        }
      expect(wrong).toEqual([]);
    }).then(() => expect(forbidden).toBeGreaterThan(50));
  });
});

// Pin access for standard cells, which share what was found for the first of each unique instance.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ORIENTATIONS, touches } from "../../src/model/geometry.js";
import { terminalShapes } from "../../src/model/placed.js";
import { ITEM_WORDS, itemShapes, VIA } from "../../src/model/wiring.js";
import { defText, lefText } from "../support/texts.js";
import { between, ENGINES, forAll, list, range, routingOfTexts } from "./routing.js";

const COLUMNS = 6;
/** Each cell has a square to itself, whose side is a multiple of every step of the tracks. */
const SQUARE = 15000;

/** Each pin's access points, by its cell's place and its own number, with their wiring where it lies on the chip. */
function pointsOf({ chip: { terminals, groups, points, origins }, grid, work }, cells) {
  const { nets } = grid.design;
  const byPin = {};
  for (const terminal of range(work.ends.length).map((i) => i * terminals.stride)) {
    const end = work.ends[terminals.identity[terminal]];
    const found = [];
    for (const number of range(32 - Math.clz32(terminals.openGroups[terminal]))) {
      const group = terminals.firstGroup[terminal] + number * groups.stride;
      const level = groups.level[group];
      const x = grid.levels[level].xs[origins[terminals.xOrigins[terminal] + level] + groups.x[group]];
      const rows = range(31).filter((row) => (groups.ys[group] >> row) & 1);
      rows.forEach((row, i) => {
        const y = grid.levels[level].ys[origins[terminals.yOrigins[terminal] + level] + groups.y[group] + row];
        const point = groups.firstPoint[group] + i;
        const items = points.items.slice(points.firstItem[point], points.endItem[point]);
        for (let at = 0; at < items.length; at += ITEM_WORDS)
          for (const word of items[at] === VIA ? [2] : [2, 4])
            items.set([items[at + word] + x, items[at + word + 1] + y], at + word);
        found.push({ level, x, y, kind: groups.kind[group], cost: groups.cost[group], items });
      });
    }
    byPin[`${cells[nets.component[end]].place} ${nets.pin[end]}`] = { found, pin: terminalShapes(grid.design, end) };
  }
  return byPin;
}

function routingOf(cells, blockages, tracks, engine) {
  const def = defText({
    die: `( 0 0 ) ( ${(COLUMNS + 1) * SQUARE} ${2 * SQUARE} )`,
    more: `ROW r core 0 0 N DO 9 BY 1 STEP 1000 0 ; ${tracks}`,
    components: cells.map(({ place, x, y, turn }) => `u${place} INV + PLACED ( ${x} ${y} ) ${ORIENTATIONS[turn]}`),
    blockages,
    nets: cells.map(({ place }) => `n${place} ( u${place} A ) ( u${place} Y )`),
  });
  return routingOfTexts(def, lefText(), engine);
}

describe.each(ENGINES)("on the %s engine", (engine) => {
  test.each([
    ["even", ""],
    ["uneven", "TRACKS X 500 DO 42 STEP 2500 LAYER M2 ; TRACKS X 1500 DO 42 STEP 2500 LAYER M2 ;"],
  ])("on %s tracks, a cell that shares its access has the points that it would get by itself", async (_, tracks) => {
    const cell = fc.record({
      shift: fc.constantFrom(0, 0, 1000, 250),
      turn: fc.constantFrom(0, 0, 0, 6),
      blocked: fc.option(between(0, 2), { freq: 2 }),
    });
    let shared = 0;
    await forAll(list(cell, COLUMNS, COLUMNS), 4, async (drawn) => {
      const cells = drawn.map((each, place) => ({ ...each, place, x: 5000 + place * SQUARE + each.shift, y: 10000 }));
      // Over a part of the pin A.
      const blockages = cells
        .filter(({ blocked }) => blocked !== null)
        .map(({ x, y, blocked }) => `LAYER M2 RECT ( ${x} ${y + 3000} ) ( ${x + 900} ${y + 3400 + 1000 * blocked} )`);
      const together = await routingOf(cells, blockages, tracks, engine);
      const points = pointsOf(together, cells);
      const { unique, stride } = together.shop.obstacles.instances;
      for (const { place } of cells) {
        if (range(place).every((earlier) => unique[earlier * stride] !== unique[place * stride])) continue;
        shared++;
        const reordered = [cells[place], ...cells.toSpliced(place, 1)];
        expect(pointsOf(await routingOf(reordered, blockages, tracks, engine), reordered)).toEqual(points);
      }
      for (const { found, pin } of Object.values(points)) {
        expect(found.length).toBeGreaterThan(0);
        for (const { items } of found.filter(({ items }) => items.length > 0)) {
          const metal = range(items.length / ITEM_WORDS).flatMap((item) =>
            itemShapes(together.grid.design.technology, { items }, item),
          );
          expect(metal.some((shape) => pin.some((own) => own.layer === shape.layer && touches(own, shape)))).toBe(true);
        }
      }
    });
    expect(shared).toBeGreaterThan(1);
  });
});

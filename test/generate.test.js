import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readChip } from "../src/formats/chip.js";
import { generate, InputError } from "../src/index.js";
import { PORT } from "../src/model/design.js";
import { EXAMPLE } from "./support/shared.js";

async function generated(options) {
  const { def, lef } = generate(options);
  return (await readChip(def, [lef])).design;
}

const terminalsOf = ({ nets }) =>
  Array.from({ length: nets.listed }, (_, net) => [
    ...nets.component.subarray(nets.firstTerminal[net], nets.firstTerminal[net + 1]),
  ]);

test("the library is the bundled LEF", () => {
  expect(generate({ nets: 1 }).lef).toBe(readFileSync(EXAMPLE.lefs[0], "utf8"));
});

test("a seed gives one chip, and another seed another", () => {
  const body = (seed) =>
    Buffer.from(generate({ nets: 200, seed }).def)
      .toString()
      .replace(/DESIGN \S+/, "");
  expect(body(7)).toBe(body(7));
  expect(body(7)).not.toBe(body(8));
});

test.each([1, 2, 3, 5, 10, 37, 400])(
  "a chip of %i nets is legally placed, and each net has two pins or more",
  async (nets) => {
    for (let seed = 0; seed < 8; seed++) {
      const design = await generated({ nets, seed });
      const { components, technology, rows, ports } = design;
      expect([design.nets.listed, design.warnings]).toEqual([nets, []]);
      expect(Math.min(...terminalsOf(design).map(({ length }) => length))).toBeGreaterThan(1);
      expect(new Set(ports.map(({ shapes }) => JSON.stringify(shapes))).size).toBe(ports.length);
      const free = new Map(rows.map((row) => [row.y0, row.x0]));
      const misplaced = components.cell.filter((cell, at) => {
        const [x, y] = [components.x[at], components.y[at]];
        const isFree = x >= free.get(y);
        free.set(y, x + technology.cells[cell].width);
        return !isFree || free.get(y) > rows[0].x1;
      });
      expect(misplaced).toHaveLength(0);
    }
  },
);

test("pin counts and net lengths are like those of placed netlists", async () => {
  const design = await generated({ nets: 20_000 });
  const nets = terminalsOf(design);
  const span = (cells, axis) => {
    const places = cells.filter((cell) => cell !== PORT).map((cell) => design.components[axis][cell] / 1000);
    return Math.max(...places) - Math.min(...places);
  };
  const lengths = nets.map((cells) => span(cells, "x") + span(cells, "y")).sort((a, b) => a - b);
  // itc111k_sog has 3.38 pins a net, two pins on 58% of its nets, and half-perimeters of 58 µm at the median and 1,908 µm at 99%.
  const ratios = [
    nets.flat().length / nets.length / 3.38,
    nets.filter(({ length }) => length === 2).length / nets.length / 0.58,
    lengths[10_000] / 58,
    lengths[19_800] / 1908,
  ];
  for (const ratio of ratios) expect(Math.abs(ratio - 1)).toBeLessThan(0.25);
});

test.each([
  [3, 2],
  [10, 9],
  [5000, 2000],
  [5000, 4500],
])("a chip of %i nets can have one with %i pins", async (nets, largeNetPins) => {
  const pins = terminalsOf(await generated({ nets, largeNetPins })).map(({ length }) => length);
  expect([pins.length, pins.at(-1), Math.min(...pins)]).toEqual([nets, largeNetPins, 2]);
});

test.each([{}, { nets: 0 }, { nets: 1.5 }, { nets: 1e9 }, { nets: 9, seed: -1 }, { nets: 9, largeNetPins: 9 }])(
  "%j is refused",
  (options) => {
    expect(() => generate(options)).toThrow(InputError);
  },
);

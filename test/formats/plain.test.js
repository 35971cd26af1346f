// The kernels that read and write the plain parts of a DEF, against the scanner and against each other.
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { readChip, writeDef } from "../../src/formats/chip.js";
import { PathReader } from "../../src/formats/def/paths.js";
import { bindKernels } from "../../src/kernels/engine.js";
import { Heap, OutOfMemory } from "../../src/kernels/heap.js";
import { ORIENTATIONS } from "../../src/model/geometry.js";
import { RECT, VIA, WIRE } from "../../src/model/wiring.js";
import { defText, lefText } from "../support/texts.js";
import { netlist, textOf, wiringOf, withoutKernels } from "./read.js";

const lef = lefText();
/** Only a large DEF is read in WebAssembly. */
const large = (def) => `#${"-".repeat(1 << 17)}\n${def}`;
const CELLS = 12;

const coordinate = fc.nat(8).chain((digits) => fc.integer({ min: -(10 ** digits), max: 2 * 10 ** digits }));
const point = fc.tuple(coordinate, coordinate).map(([x, y]) => `( ${x} ${y} )`);
/** Mostly one of the `usual`. */
const mostly = (usual, ...odd) => fc.oneof({ arbitrary: fc.oneof(...usual), weight: 15 }, fc.constantFrom(...odd));
const step = mostly(
  [
    coordinate.map((x) => `( ${x} * )`),
    coordinate.map((y) => `( * ${y} )`),
    fc.constantFrom("VIA12", "VIA23", "RECT ( -3 20 40 -1 )"),
  ],
  "( * * )",
  "( * 7 100 )",
  "( 1.0 * )",
  "VIA12 FS",
  "new M2 ( 0 0 )",
);
const list = (item, maxLength) => fc.array(item, { minLength: 1, maxLength });
const path = fc.tuple(fc.constantFrom("M1", "M2", "M3"), point, list(step, 3)).map((words) => words.flat().join(" "));
const wiring = fc
  .tuple(fc.constantFrom("ROUTED", "FIXED"), list(path, 3))
  .map(([kind, paths]) => `+ ${kind} ${paths.join("\n NEW ")}`);
const option = mostly(
  [wiring, fc.constantFrom("+ USE SIGNAL", "+ USE CLOCK", "+ SOURCE DIST", "+ PROPERTY scale 1.25 tier b")],
  "+ PROPERTY lef58_rule 1",
  '+ PROPERTY note "a + b ; c" shift -2 gain +3',
  "+ WEIGHT 2",
  "+ USE ANALOG",
);
const placement = fc
  .tuple(
    mostly([fc.constantFrom("+ PLACED", "+ FIXED", "+ SOURCE DIST + PLACED")], "+ COVER", "+ placed"),
    point,
    fc.constantFrom(...ORIENTATIONS),
  )
  .map((words) => words.join(" "));
const gridPath = mostly(
  [
    point.map((at) => `M2 0 + SHAPE STRIPE ${at} VIA12`),
    point.map((at) => `M3 0 ${at} VIA23`),
    fc.tuple(point, coordinate).map(([at, x]) => `M1 400 + SHAPE FOLLOWPIN ${at} ( ${x} * )`),
    fc.tuple(point, coordinate).map(([at, y]) => `M2 1200 ${at} ( * ${y} )`),
  ],
  "M1 400 ( 0 0 ) ( 900 * ) ( * 900 )",
  "M1 401 ( 0 0 ) ( 900 * )",
  "M1 0 ( 0 0 ) ( 900 * )",
  "M1 0 ( 0 0 ) VIA12 DO 2 BY 1 STEP 10 0",
);
const port = fc
  .tuple(
    mostly(
      [fc.constantFrom("", "+ DIRECTION INPUT", "+ DIRECTION OUTPUT")],
      "+ DIRECTION INOUT",
      "+ DIRECTION OUTPUT TRISTATE",
    ),
    mostly([fc.constantFrom("", "+ USE SIGNAL", "+ PORT", "+ USE SIGNAL + PORT")], "+ USE CLOCK", "+ SPECIAL"),
    fc.constantFrom("+ LAYER M2", "+ LAYER M3"),
    fc.constantFrom("( -200 0 ) ( 300 400 )", "( 100 400 ) ( -300 -600 )"),
    placement.filter((words) => !words.includes("SOURCE")),
  )
  .map((words) => words.join(" "));
/** The last is another port of the first pin. */
const PORTS = ["p0", "p1", "p2", "p3", "p4", "p0.extra1"];
/** Names of every length, which differ at their starts. */
const nameOf = (number) => `${String.fromCharCode(0x61 + number)}${"_[7]".repeat(9).slice(0, 3 * number)}`;
const defs = fc
  .tuple(
    fc.array(placement, { minLength: CELLS, maxLength: CELLS }),
    fc.array(fc.array(option, { maxLength: 2 }), { minLength: CELLS, maxLength: CELLS }),
    list(gridPath, 12),
    fc.array(port, { minLength: PORTS.length, maxLength: PORTS.length }),
  )
  .map(([placements, options, grid, ports]) =>
    defText({
      pins: ports.map((words, i) => `${PORTS[i]} + NET n${nameOf(i % 5)} ${words}`),
      components: placements.map((placed, cell) => `${nameOf(cell)} INV ${placed}`),
      specialNets: [`vdd + USE POWER + ROUTED ${grid.join(" NEW ")}`],
      nets: options.map(
        (some, net) =>
          `n${nameOf(net % 11)} ( ${nameOf(net)} Y ) ( ${nameOf((net + 1) % CELLS)} A ) ${net < 4 ? `( PIN p${net} )` : ""} ${some.join(" ")}`,
      ),
    }),
  );

async function contentOf(def, engine, helper) {
  const { design, text } = await readChip(def, [lef], { engine, helper });
  const { components, nets, wiring, specialWiring, wireLength, viaCount, warnings } = design;
  const { names: _, ...placed } = components;
  const content = [
    design.ports,
    placed,
    netlist(design),
    nets.isClock,
    wiring,
    specialWiring,
    wireLength,
    viaCount,
    warnings,
  ];
  return JSON.stringify([...content, text.netEnds, text.wiring]);
}

describe.each(["wasm", "ts"])("on the %s engine", (engine) => {
  test("a DEF reads as it does with the scanner alone, which gets fewer of its paths", async () => {
    const scanned = vi.spyOn(PathReader.prototype, "readPaths");
    const calls = [0, 0];
    const property = fc.asyncProperty(defs.map(large), async (def) => {
      const contents = [];
      for (const [turn, run] of [withoutKernels, (work) => work()].entries()) {
        scanned.mockClear();
        contents.push(await run(() => contentOf(def, engine)));
        calls[turn] += scanned.mock.calls.length;
      }
      expect(contents[1]).toBe(contents[0]);
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
    scanned.mockRestore();
    expect(calls[1]).toBeLessThan(0.9 * calls[0]);
  });

  test("numbers of any length are written as JavaScript writes them", async () => {
    const { design, text } = await readChip(defText(), [lef]);
    const points = fc.sample(fc.tuple(coordinate, coordinate, fc.nat(2)), { seed: 1, numRuns: 5000 });
    const items = points.map(
      ([x, y, kind]) =>
        [
          [WIRE, 0, x, y, x + 9, y],
          [VIA, 1, x, y, 2, 0],
          [RECT, 0, x, y, x + 1, y + 2],
        ][kind],
    );
    const paths = points.map(
      ([x, y, kind]) =>
        [`M1 ( ${x} ${y} ) ( ${x + 9} * )`, `M2 ( ${x} ${y} ) VIA23`, `M1 ( ${x} ${y} ) RECT ( 0 0 1 2 )`][kind],
    );
    const wanted = defText().replace("( u2 A )", `$&\n  + ROUTED ${paths.join("\n  NEW ")}`);
    expect(textOf(writeDef(text, design, wiringOf(design, [items]), engine))).toBe(wanted);
  });
});

test("a DEF whose tables outgrow their heap is read in plain arrays", async () => {
  const def = large(fc.sample(defs, { seed: 1, numRuns: 1 })[0]);
  const wanted = await contentOf(def, "wasm");
  const ints = vi.spyOn(Heap.prototype, "ints");
  ints
    .mockImplementationOnce(function (count) {
      return this.words.subarray(0, count);
    })
    .mockImplementationOnce(() => {
      throw new OutOfMemory();
    });
  expect(await contentOf(def, "wasm")).toBe(wanted);
  expect(ints).toHaveBeenCalledTimes(2);
  ints.mockRestore();
});

describe("a helper that finds the components ahead of the reader", () => {
  const CELLS = 6000;
  /** Short names share a slot, and a comment's bracket lies in the slot of the terminal after it. */
  const cellName = (number) => (number % 3 === 0 ? `u${number.toString(36)}` : `block_${number % 7}/gate_${number}`);
  const terminal = (number, pin) => `${number % 50 === 0 ? "#( u0\n" : ""}( ${cellName(number)} ${pin} )`;
  const def = defText({
    components: Array.from({ length: CELLS }, (_, cell) => `${cellName(cell)} INV + PLACED ( 0 0 ) N`),
    nets: Array.from(
      { length: CELLS },
      (_, net) => `n${net} ${terminal(net, "Y")} ${terminal((7 * net + 3) % CELLS, "A")}`,
    ),
  });

  /** It gets through so many calls before the reader starts. Then `after` sees its record. */
  const helperOf = (calls, after = () => {}) => ({
    within: (heap) => ({
      touchNewArrays() {},
      sendOnErrand(errand, record) {
        const kernels = bindKernels("wasm", heap);
        for (let call = 0; call < calls && kernels[errand](record); call++);
        after(record);
      },
    }),
  });

  test.each([0, 1, 3, Infinity])("changes nothing, after %d calls", async (calls) => {
    expect(await contentOf(def, "wasm", helperOf(calls))).toBe(await contentOf(def, "ts"));
  });

  test("spares the reader the search for most of them", async () => {
    const misspell = ({ components: { text, starts }, slots }) => {
      const found = slots.filter(Boolean);
      expect(found.length).toBeGreaterThan(CELLS);
      // The last net drives from this one, and has no other way to it now.
      text[starts[CELLS - 1]]++;
    };
    const { design } = await readChip(def.replace(`( ${cellName(CELLS - 1)} A )`, ""), [lef], {
      helper: helperOf(Infinity, misspell),
    });
    expect(design.nets.component[design.nets.firstTerminal[CELLS - 1]]).toBe(CELLS - 1);
  });
});

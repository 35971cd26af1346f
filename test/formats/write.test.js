import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { writeDef, writeGuides } from "../../src/formats/chip.js";
import { writeDefInPieces } from "../../src/formats/def/write.js";
import { ByteWriter } from "../../src/formats/text/byte-writer.js";
import { RECT, VIA, WIRE } from "../../src/model/wiring.js";
import { defText } from "../support/texts.js";
import { designOf, netShapes, readSmall, spelt, textOf, wiringOf } from "./read.js";

async function written(def, itemsOfNets, lef) {
  const { design, text } = await readSmall(def, lef);
  return textOf(writeDef(text, design, wiringOf(design, itemsOfNets)));
}

const wire = [WIRE, 0, 0, 500, 3000, 500];

describe("writeDef", () => {
  test("gives back the input when nothing is added", async () => {
    expect(await written({}, [])).toBe(defText());
  });

  test.each([1, 3, 1e6])(
    "gives the same text in pieces of about %i items, and keeps each until the next but one",
    async (size) => {
      const { design, text } = await readSmall({ nets: ["a ( u1 Y )", "b ( u2 A )", "c", "d ( u1 A )"] });
      const wiring = wiringOf(design, [[wire, wire], [wire], [], [wire]]);
      const kept = [];
      let last;
      for (const piece of writeDefInPieces(text, design, wiring, "wasm", size)) {
        if (last) kept.push(textOf(last));
        last = piece;
      }
      expect([...kept, textOf(last)].join("")).toBe(textOf(writeDef(text, design, wiring)));
      // The text before NETS and after it are pieces of their own.
      expect(kept.length > 2).toBe(size < 1e6);
    },
  );

  test("writes wires, vias and patches before the net's semicolon", async () => {
    const items = [
      wire,
      [VIA, 0, 3000, 500, 0, 0],
      [WIRE, 2, 3000, 500, 3000, -70],
      [VIA, 1, 5, 6, 2, 0],
      [RECT, 4, 1, 2, 11, 22],
    ];
    const wiring = `
  + ROUTED M1 ( 0 500 ) ( 3000 * ) VIA12
  NEW M2 ( 3000 500 ) ( * -70 )
  NEW M2 ( 5 6 ) VIA23
  NEW M3 ( 1 2 ) RECT ( 0 0 10 20 )`;
    expect(await written({}, [items])).toBe(defText().replace("( u2 A )", `$&${wiring}`));
  });

  test.each([
    ["a ( u1 Y );", "a ( u1 Y )\n  + ROUTED M1 ( 0 500 ) ( 3000 * ) ;"],
    ["a # note\n;", "a # note\n  + ROUTED M1 ( 0 500 ) ( 3000 * )\n;"],
    ["a + ROUTED M2 ( 0 0 ) VIA12 ;", "a + ROUTED M2 ( 0 0 ) VIA12\n  + ROUTED M1 ( 0 500 ) ( 3000 * ) ;"],
  ])("adds to %j", async (before, after) => {
    const withNet = (net) => defText({ nets: ["NET"] }).replace("NET ;", net);
    expect(await written(withNet(before), [[wire]])).toBe(withNet(after));
  });

  test("ends new lines as the input does, and keeps its Latin-1 bytes", async () => {
    const save = (text) => Buffer.from(`# \xb5m\n${text}`.replaceAll("\n", "\r\n"), "latin1");
    const { design, text } = await readSmall(save(defText()));
    expect(Buffer.from(writeDef(text, design, wiringOf(design, [[wire]])))).toEqual(save(await written({}, [[wire]])));
  });

  test("refuses wiring that the DEF cannot hold", async () => {
    await expect(written({ units: 100 }, [[[WIRE, 0, 0, 0, 15, 0]]])).rejects.toThrow("not a multiple");
    await expect(written({}, [[[WIRE, 0, 0, 0, 10, 10]]])).rejects.toThrow("horizontal or vertical");
  });

  test("writes any wiring so that it reads back the same, in the DEF's units", async () => {
    const at = fc.oneof(
      fc.constantFrom(0, 10),
      fc.integer({ min: -2e7, max: 2e7 }).map((value) => value * 10),
    );
    const metal = fc.constantFrom(0, 2, 4);
    const item = fc.oneof(
      fc
        .tuple(metal, at, at, at, fc.boolean())
        .map(([layer, x, y, to, isUp]) => [WIRE, layer, x, y, isUp ? x : to, isUp ? to : y]),
      fc.tuple(fc.constantFrom(0, 1), at, at).map(([via, x, y]) => [VIA, via, x, y, via * 2, 0]),
      fc.tuple(metal, at, at).map(([layer, x, y]) => [RECT, layer, x, y, x + 300, y + 700]),
    );
    const property = fc.asyncProperty(
      fc.array(fc.array(item), { maxLength: 3 }),
      fc.constantFrom(100, 1000),
      async (nets, units) => {
        const { design, text } = await readSmall({ units, nets: ["a", "b ( u1 Y ) + USE SIGNAL", "gnd ( u1 A )"] });
        const added = wiringOf(design, nets);
        const again = await designOf(writeDef(text, design, added));
        for (const net of [0, 1, 2]) expect(netShapes(again, again.wiring, net)).toEqual(netShapes(design, added, net));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 80 });
  });

  describe("with a via made from a rule", () => {
    const lef = { metals: 2, vias: false, rules: { V1: "WIDTH 0.2 ; ENCLOSURE 0.1 0.1 ;" } };
    const via = [[[VIA, 0, 1000, 1000, 0, 0]]];

    test.each([
      [[], "VIAS 1 ;"],
      [["own + RECT M1 ( 0 0 ) ( 1 1 )"], "VIAS 2 ;"],
    ])("defines it once, beside %j", async (vias, count) => {
      const routed = await written({ vias, units: 100 }, via, lef);
      expect(routed.indexOf(count)).toBeGreaterThan(0);
      expect(routed.indexOf("END VIAS")).toBeLessThan(routed.indexOf("COMPONENTS"));
      const design = await designOf(routed, { ...lef, rules: {} });
      expect(spelt(design, netShapes(design, design.wiring, 0))).toEqual([
        "M1 800 800 1200 1200",
        "V1 900 900 1100 1100",
        "M2 800 800 1200 1200",
      ]);
      expect((await written(routed, via, lef)).match(/- V1_generated/g)).toHaveLength(1);
    });

    test("does not define it unless it is used", async () => {
      expect(await written({}, [[wire]], lef)).not.toContain("VIAS");
    });
  });
});

test("writeGuides rounds outward to the DEF's units, and leaves out nets with none", async () => {
  const design = await designOf({ units: 100, nets: ["a", "b", "c[0]"] });
  const guides = wiringOf(design, [
    [[RECT, 0, -15, 0, 15, 20]],
    [],
    [
      [RECT, 2, 0, 0, 10, 10],
      [RECT, 4, 0, 0, 20, 20],
    ],
  ]);
  expect(textOf(writeGuides(design, guides))).toBe("a\n(\n-2 0 2 2 M1\n)\nc[0]\n(\n0 0 1 1 M2\n0 0 2 2 M3\n)\n");
});

test("integers are written as String writes them, in a buffer that grows", () => {
  const edges = Array.from({ length: 10 }, (_, power) => [10 ** power - 1, 10 ** power, -(10 ** power)]).flat();
  const values = [...edges, 2 ** 31 - 1, ...fc.sample(fc.integer({ min: -2e9, max: 2e9 }), { seed: 1, numRuns: 2000 })];
  const out = new ByteWriter(0);
  for (const value of values) {
    out.integer(value);
  }
  expect(textOf(out.toBytes())).toBe(`${values.join(" ")} `);
});

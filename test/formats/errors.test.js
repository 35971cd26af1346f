import { describe, expect, test } from "vitest";
import { readChip, writeDef } from "../../src/formats/chip.js";
import { InputError } from "../../src/model/errors.js";
import { randomStream } from "../../src/model/random.js";
import { WIRE } from "../../src/model/wiring.js";
import { defText, INVERTER, lefText } from "../support/texts.js";
import { DEF, LEF } from "./every-feature.js";
import { allShapes, corners, designOf, essence, readSmall, wiringOf, withoutKernels } from "./read.js";

async function messageOf(def, lef) {
  const error = await readSmall(def, lef).then(
    () => expect.fail("it was read"),
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

const withSecond = (component) => ({ components: ["u1 INV + PLACED ( 0 0 ) N", component] });

describe("bad input is refused with its file, line and cause", () => {
  test.each([
    ["", "a.def:1: the file is empty"],
    ["# only a comment\n", "a.def:1: the file is empty"],
    [defText().slice(0, -30), "a.def:11: the file is cut off: NETS, from line 10, has no END NETS"],
    [defText().replace("END DESIGN\n", ""), "a.def:12: the file is cut off: it ends where END DESIGN should follow"],
    [defText() + defText(), 'a.def:14: expected nothing after END DESIGN, found "VERSION"'],
    [lefText(), "a.def:2: this is a LEF file, where a DEF file is expected: are the two swapped?"],
    ["module top;", 'a.def:1: expected a DEF statement, such as DIEAREA, COMPONENTS or NETS, found "module"'],
    ["PK\x03\x04", "a.def:1: this is a zip file: unpack it first"],
    [withSecond("u2 NOPE + PLACED ( 0 0 ) N"), "a.def:8: unknown cell NOPE: no LEF file has this macro"],
    [withSecond("u2 INV + UNPLACED"), "a.def:8: component u2 is not placed: place the design before routing it"],
    [withSecond("u1 INV + PLACED ( 0 0 ) N"), "a.def:8: component u1 is defined twice"],
    [withSecond("u2 INV + PLACED ( 1O 0 ) N"), 'a.def:8: expected a number, found "1O"'],
    [
      withSecond("u2 INV + PLACED ( 0 0 ) R0"),
      'a.def:8: expected an orientation (N, W, S, E, FN, FW, FS, FE), found "R0"',
    ],
    [{ nets: ["a ( u3 A )"] }, "a.def:11: unknown component u3"],
    [{ nets: ["a ( u1 A ) ( u2 Z )"] }, "a.def:11: unknown pin Z: cell INV has no such pin"],
    [{ nets: ["a ( PIN p )"] }, "a.def:11: unknown pin p: PINS does not list it"],
    [{ nets: ["a ( u1 A )", "b ( u1 A )"] }, "a.def:12: pin A of component u1 is on two nets: a and b"],
    [{ pins: ["p + NET a"], nets: ["a ( PIN p )", "b ( PIN p )"] }, "a.def:15: pin p is on two nets: a and b"],
    [{ nets: ["a + ROUTED M9 ( 0 0 ) ( 1 * )"] }, "a.def:11: unknown layer M9"],
    [{ nets: ["a + ROUTED M1 ( 0 0 ) VIA99"] }, "a.def:11: unknown via VIA99"],
    [{ nets: ["a + ROUTED M1 ( * 0 ) ( 1 * )"] }, 'a.def:11: expected a number, found "*"'],
    [{ nets: ["a + NONDEFAULTRULE W"] }, "a.def:11: unknown non-default rule W"],
    [{ nets: ["a ( u1 A ) + WEIGHT 1\n- b ( u2 A )"] }, 'a.def:12: expected ";", found "-"'],
    [{ nets: ['a + PROPERTY p "open'] }, "a.def:11: this quoted string has no end"],
    [{ more: "TRACKS X 0 DO 5 STEP 0 ;" }, "a.def:5: the STEP of tracks cannot be 0"],
    [{ more: "GCELLGRID X 0 DO 5 STEP 9\nTRACKS X 0 DO 5 STEP 9 ;" }, 'a.def:6: expected ";", found "TRACKS"'],
    [{ units: 777 }, "a.def:3: 777 units in a micron do not fit the LEF's 1000"],
    [{ nets: ["a ( u1\u00a0A )"] }, "a.def:11: unknown component u1<no-break space>A"],
    [{ units: 0 }, "a.def:3: the units in a micron must be from 1 to 200,000"],
  ])("in a DEF: %#", async (def, message) => {
    expect(await messageOf(def)).toBe(message);
  });

  test.each([
    ["", "a.lef:1: the file is empty"],
    [defText(), "a.lef:2: this is a DEF file, where a LEF file is expected: are the two swapped?"],
    [INVERTER, "a.lef:1: no LEF file defines a routing layer: the technology LEF is needed too"],
    [lefText().split("END INV")[0], "a.lef:17: the file is cut off: it ends where END INV should follow"],
    [lefText().replace("END M2", "END M3"), 'a.lef:5: expected M2 after END, found "M3"'],
    [lefText().replace("WIDTH 0.4 ;", ""), "a.lef:3: routing layer M1 has no WIDTH"],
    [lefText().replace("WIDTH 0.4", "WIDTH 0,4"), 'a.lef:3: expected a number, found "0,4"'],
    [lefText().replace("WIDTH 0.4", "WIDTH -0.4"), "a.lef:3: a size cannot be negative"],
    [lefText().replace("PITCH 1 ;", "PITCH 1"), 'a.lef:3: expected ";", found "WIDTH"'],
    [lefText().replace("LAYER V1 ;", "LAYER V9 ;"), "a.lef:8: unknown layer V9"],
    [lefText().replace("SIZE 4 BY 10 ;", ""), "a.lef:11: macro INV has no SIZE"],
    [{ rules: { M1: "THICKNESS 1\nAREA 1 ;" } }, 'a.lef:4: expected ";", found "AREA"'],
    [
      { rules: { M1: "SPACINGTABLE PARALLELRUNLENGTH 0 1 WIDTH 0 1 ;" } },
      "a.lef:3: each row of this spacing table needs 2 spacings",
    ],
  ])("in a LEF: %#", async (lef, message) => {
    expect(await messageOf({}, lef)).toBe(message);
  });

  test("as are arguments that are no files", async () => {
    await expect(readChip(defText(), [])).rejects.toThrow("at least one LEF");
    await expect(readChip(undefined, [lefText()])).rejects.toThrow("DEF: expected the file's content");
  });
});

test.each([
  ["a count", defText().replace("NETS 1 ;", "NETS 99999999999 ;"), {}],
  ["a die", { die: "( 0 0 ) ( 999999999999 1 )" }, {}],
  ["a die's tracks", { die: "( 0 0 ) ( 500000000 1 )" }, {}],
  ["a cell's place", withSecond("u2 INV + PLACED ( 999999999 0 ) N"), {}],
  ["tracks", { more: "TRACKS X 0 DO 19000000 STEP 1 ;" }, {}],
  ["a row", { more: "ROW r core 0 0 N DO 19000000 BY 1 STEP 1000 0 ;" }, {}],
  ["a via array", { specialNets: ["s + ROUTED M1 0 ( 0 0 ) VIA12 DO 99999 BY 99999 STEP 1 1"] }, {}],
  [
    "a via's cuts",
    { vias: ["v + CUTSIZE 2 2 + LAYERS M1 V1 M2 + CUTSPACING 2 2 + ENCLOSURE 0 0 0 0 + ROWCOL 9999 9999"] },
    {},
  ],
  [
    "an ITERATE",
    { components: ["u X + PLACED ( 0 0 ) N"] },
    { more: "MACRO X OBS LAYER M1 ; RECT ITERATE 0 0 1 1 DO 99999 BY 99999 STEP 0 0 ; END END X" },
  ],
  ["layers", {}, { metals: 40 }],
])("the limit on %s is enforced", async (_, def, lef) => {
  expect(await messageOf(def, lef)).toMatch(/^a\.[dl]ef:\d+: .*past the limit of/);
});

test("a DEF that is cut off anywhere is refused", async () => {
  const text = defText();
  for (let end = 0; end < text.trimEnd().length; end++)
    expect(await messageOf(text.slice(0, end))).toMatch(/^a\.def:\d+: /);
});

describe("seeded mutations", () => {
  const ODD_WORDS = [
    '"',
    "#",
    ";",
    "(",
    ")",
    "*",
    "+",
    "-",
    "END",
    "0",
    "-1",
    "1e999",
    "99999999",
    ".",
    "\0",
    "constructor",
  ];

  function mutate(text, random) {
    const pick = (list) => list[Math.floor(random() * list.length)];
    const words = text.split(" ");
    for (let left = pick([1, 1, 2, 3]); left > 0; left--) {
      const at = Math.floor(random() * words.length);
      pick([
        () => words.splice(at, pick([1, 1, 5])),
        () => words.splice(at, pick([0, 1]), pick(words)),
        () => words.splice(at, pick([0, 1]), pick(ODD_WORDS)),
        () => words.splice(at, 2, words.slice(at, at + 2).join("")),
        () => words.splice(at, 1, words[at].replace(/\d+/, pick(["0", "1", "77777", "-3", "0.0001"]))),
      ])();
    }
    return words.join(" ");
  }

  /** The error for a bad chip, or the essence of a good one, once it is shown to be sound. */
  async function outcome(def, lef) {
    const chip = await readSmall(def, lef).catch((error) => error);
    if (chip instanceof Error) {
      if (!(chip instanceof InputError && chip.line > 0)) throw chip;
      return "refused";
    }
    const { design, text } = chip;
    const isSound = (shape) =>
      corners(shape).every(Number.isInteger) &&
      shape.x0 <= shape.x1 &&
      shape.y0 <= shape.y1 &&
      shape.layer in design.technology.layers;
    expect(allShapes(design).filter((shape) => !isSound(shape))).toEqual([]);
    const wires = Array(design.nets.listed).fill([[WIRE, 0, 0, 0, design.defUnit, 0]]);
    const again = await designOf(writeDef(text, design, wiringOf(design, wires)), lef);
    expect(again.wireLength - design.wireLength).toBe(design.nets.listed * design.defUnit);
    return essence(design);
  }

  const RUNS = Number(process.env.MUTATIONS ?? 600);

  test("of a LEF give a sound chip or an error with a line", async () => {
    const random = randomStream(1);
    let refused = 0;
    for (let run = 0; run < RUNS; run++) if ((await outcome(DEF, mutate(LEF, random))) === "refused") refused++;
    expect(refused / RUNS).toBeGreaterThan(0.5);
    expect(refused).toBeLessThan(RUNS);
  });

  test("of a DEF do too, and the same one whether or not the kernels read what is plain", async () => {
    const random = randomStream(2);
    const plain = defText({
      components: ["N", "FS", "S", "FN"].map((turn, at) => `u${at} INV + PLACED ( ${at}000 10 ) ${turn}`),
      nets: [
        "a ( u0 Y ) ( u1 A ) ( u2 A )",
        "b ( u1 Y ) ( u3 A ) + ROUTED M1 ( 1 2 ) ( 3 * ) VIA12 ( * 9 )",
        "c ( u2 Y ) ( u0 A )",
      ],
    });
    for (let run = 0; run < RUNS; run++) {
      const def = mutate(run % 2 ? DEF : plain, random);
      expect(await outcome(def, LEF), def).toBe(await withoutKernels(() => outcome(def, LEF)));
    }
  });
});

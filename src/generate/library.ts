// The bundled sea-of-gates library, sog3: three metals on a 2 µm grid, and cells 16 tracks high.

/** In nanometres, which are the units of the generated DEF. */
export const PITCH = 2000;
export const ROW_HEIGHT = 32_000;

export interface GateType {
  name: string;
  /** In tracks. */
  width: number;
  inputs: string[];
  output: string;
  /** How many cells in a hundred are of this type, as in the mapped ITC'99 netlists. */
  share: number;
  /** Per track: a pin's name, `|` for inner wiring on M1, `#` for that on M1 and M2, or `.` for none. */
  columns: string[];
}

function gate(name: string, share: number, picture: string): GateType {
  const columns = picture.split(" ");
  const output = columns.includes("Q") ? "Q" : "Y";
  const inputs = columns.filter((column) => /\w/.test(column) && column !== output);
  return { name, width: columns.length, inputs, output, share, columns };
}

export const GATES = [
  gate("INVX1", 15, "A Y ."),
  gate("BUFX2", 1, "A | Y ."),
  gate("NAND2X1", 4, "A Y B ."),
  gate("NOR2X1", 25, "A B Y ."),
  gate("AND2X1", 1, "A B | Y ."),
  gate("OR2X1", 4, "A B | Y ."),
  gate("NAND3X1", 1, "A B | Y C ."),
  gate("NOR3X1", 9, "A B | C Y ."),
  gate("AOI21X1", 4, "A B | Y C ."),
  gate("OAI21X1", 12, "A B | Y C ."),
  gate("AOI22X1", 3, "A B | Y | C D ."),
  gate("OAI22X1", 11, "A B | Y | C D ."),
  gate("XOR2X1", 2, "A | B | | | Y ."),
  gate("XNOR2X1", 1, "A | B | | | Y ."),
  gate("MUX2X1", 1, "A | S # | B | Y ."),
  gate("DFFPOSX1", 6, "| D | | | CLK | | # | | | | # | | | | Q ."),
];

/** The library as a LEF file. */
export function libraryLef(): string {
  return [TECHNOLOGY, ...GATES.map(gateMacro), ramMacro(), "END LIBRARY\n"].join("\n");
}

const metal = (name: string, direction: string, pitch: string) =>
  `LAYER ${name}\n  TYPE ROUTING ;\n  DIRECTION ${direction} ;\n  PITCH ${pitch} ;\n  OFFSET 1.0 ;\n  WIDTH 0.8 ;\n  SPACING 0.8 ;\nEND ${name}`;

const cut = (name: string) => `LAYER ${name}\n  TYPE CUT ;\n  SPACING 0.8 ;\nEND ${name}`;

function via(below: number): string {
  const name = `VIA${below}${below + 1}`;
  const square = (layer: string, half: number) => `  LAYER ${layer} ;\n    RECT -${half} -${half} ${half} ${half} ;\n`;
  return `VIA ${name} DEFAULT\n${square(`M${below}`, 0.6)}${square(`V${below}`, 0.3)}${square(`M${below + 1}`, 0.6)}END ${name}`;
}

const TECHNOLOGY = [
  'VERSION 5.7 ;\nBUSBITCHARS "[]" ;\nDIVIDERCHAR "/" ;',
  "UNITS\n  DATABASE MICRONS 1000 ;\nEND UNITS\nMANUFACTURINGGRID 0.05 ;",
  metal("M1", "HORIZONTAL", "2.0"),
  cut("V1"),
  metal("M2", "VERTICAL", "2"),
  cut("V2"),
  metal("M3", "HORIZONTAL", "2"),
  via(1),
  via(2),
  "SITE core\n  CLASS CORE ;\n  SYMMETRY Y ;\n  SIZE 2.0 BY 32.0 ;\nEND core",
].join("\n");

/** Corners in microns. */
type Rectangle = [x0: number, y0: number, x1: number, y1: number];

function shapes(layer: string, rectangles: Rectangle[]): string {
  const lines = rectangles.map((corners) => `        RECT ${corners.map((value) => value.toFixed(2)).join(" ")} ;\n`);
  return lines.length > 0 ? `      LAYER ${layer} ;\n${lines.join("")}` : "";
}

function pin(name: string, statements: string[], layer: string, rectangle: Rectangle): string {
  const head = statements.map((statement) => `    ${statement} ;\n`).join("");
  return `  PIN ${name}\n${head}    PORT\n${shapes(layer, [rectangle])}    END\n  END ${name}\n`;
}

function gateMacro({ name, columns, output }: GateType): string {
  const width = columns.length * 2;
  /** A vertical bar on a track, about the middle of the row. */
  const bar = (track: number, half: number, reach: number): Rectangle => [
    track * 2 + 1 - half,
    16 - reach,
    track * 2 + 1 + half,
    16 + reach,
  ];
  const bars = (marks: string, half: number, reach: number) =>
    columns.flatMap((column, track) => (marks.includes(column) ? [bar(track, half, reach)] : []));
  const pins = columns.map((column, track) => {
    if (column === output) return pin(column, ["DIRECTION OUTPUT"], "M1", bar(track, 0.6, 7.6));
    return /\w/.test(column) ? pin(column, ["DIRECTION INPUT"], "M1", bar(track, 0.6, 3.6)) : "";
  });
  const rail = (net: string, use: string, y: number) =>
    pin(net, ["DIRECTION INOUT", `USE ${use}`, "SHAPE ABUTMENT"], "M1", [0, y - 1, width, y + 1]);
  const inner: Rectangle[] = [[0.6, 2.2, width - 0.6, 5.4], [0.6, 26.6, width - 0.6, 29.8], ...bars("|#", 0.4, 5.4)];
  if (width >= 16) inner.push([2.6, 6.6, width - 2.6, 7.4]);
  if (width >= 40) inner.push([2.6, 24.6, width - 2.6, 25.4]);
  return [
    `MACRO ${name}\n  CLASS CORE ;\n  ORIGIN 0 0 ;\n  SIZE ${width}.0 BY 32.0 ;\n  SYMMETRY X Y ;\n  SITE core ;\n`,
    ...pins,
    rail("gnd", "GROUND", 0),
    rail("vdd", "POWER", 32),
    `  OBS\n${shapes("M1", inner)}${shapes("M2", bars("#", 0.6, 5.6))}  END\nEND ${name}`,
  ].join("");
}

function ramMacro(): string {
  const pins = Array.from({ length: 32 }, (_, bit) => {
    const [x, y] = [33 + (bit % 16) * 16, bit < 16 ? 2 : 254];
    return pin(`D[${bit}]`, ["DIRECTION INPUT"], "M2", [x - 0.4, y - 1.4, x + 0.4, y + 1.4]);
  });
  const inner = shapes("M1", [[0, 2, 320, 254]]) + shapes("M2", [[0, 4.6, 320, 251.4]]);
  return `MACRO RAM32\n  CLASS BLOCK ;\n  ORIGIN 0 0 ;\n  SIZE 320.0 BY 256.0 ;\n${pins.join("")}  OBS\n${inner}  END\nEND RAM32`;
}

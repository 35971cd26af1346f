// A generated chip as a DEF file.
import { ByteWriter, phrase } from "../formats/text/byte-writer.js";
import { GATES, PITCH, ROW_HEIGHT } from "./library.js";
import { type EdgePort, MAX_INPUTS, type Netlist } from "./netlist.js";
import type { Placement } from "./placement.js";

/** Between the core and the edge of the die. */
const MARGIN = 16_000;
const BYTES_PER_NET = 150;

interface Die {
  width: number;
  height: number;
}

export function chipDef(name: string, placement: Placement, netlist: Netlist, nets: number): Uint8Array {
  const die = { width: placement.width * PITCH + 2 * MARGIN, height: placement.rows * ROW_HEIGHT + 2 * MARGIN };
  const out = new ByteWriter(nets * BYTES_PER_NET);
  out.text(`VERSION 5.8 ;\nDIVIDERCHAR "/" ;\nBUSBITCHARS "[]" ;\nDESIGN ${name} ;\nUNITS DISTANCE MICRONS 1000 ;\n`);
  out.text(floorplan(placement, die));
  writeComponents(out, placement);
  out.text(`PINS ${netlist.ports.length} ;\n${netlist.ports.map((port) => pin(port, die)).join("")}END PINS\n`);
  out.text(`SPECIALNETS 2 ;\n${supply("gnd", placement, die)}${supply("vdd", placement, die)}END SPECIALNETS\n`);
  writeNets(out, placement, netlist, nets);
  out.text("END DESIGN\n");
  return out.toBytes();
}

function floorplan({ rows, width }: Placement, die: Die): string {
  const lines = [`DIEAREA ( 0 0 ) ( ${die.width} ${die.height} ) ;\n`];
  for (let row = 0; row < rows; row++) {
    const y = MARGIN + row * ROW_HEIGHT;
    lines.push(`ROW ROW_${row} core ${MARGIN} ${y} ${row % 2 ? "FS" : "N"} DO ${width} BY 1 STEP ${PITCH} 0 ;\n`);
  }
  for (const layer of ["M1", "M2", "M3"]) {
    lines.push(`TRACKS X ${PITCH / 2} DO ${die.width / PITCH} STEP ${PITCH} LAYER ${layer} ;\n`);
    lines.push(`TRACKS Y ${PITCH / 2} DO ${die.height / PITCH} STEP ${PITCH} LAYER ${layer} ;\n`);
  }
  return lines.join("");
}

function writeComponents(out: ByteWriter, { count, gate, x, row }: Placement): void {
  const start = phrase("- u");
  const placed = GATES.map(({ name }) => phrase(`${name} + PLACED ( `));
  const ends = [phrase(") N ;\n"), phrase(") FS ;\n")];
  out.text(`COMPONENTS ${count} ;\n`);
  for (let cell = 0; cell < count; cell++) {
    out.append(start);
    out.integer(cell);
    out.append(placed[gate[cell]]);
    out.integer(MARGIN + x[cell] * PITCH);
    out.integer(MARGIN + row[cell] * ROW_HEIGHT);
    out.append(ends[row[cell] % 2]);
  }
  out.text("END COMPONENTS\n");
}

/** On the outermost track, on the layer that runs toward the core. */
function pin({ net, isInput, side, track }: EdgePort, die: Die): string {
  const along = MARGIN + track * PITCH + PITCH / 2;
  const point = [
    `${along} ${PITCH / 2}`,
    `${die.width - PITCH / 2} ${along}`,
    `${along} ${die.height - PITCH / 2}`,
    `${PITCH / 2} ${along}`,
  ][side];
  return `- n${net} + NET n${net} + DIRECTION ${isInput ? "INPUT" : "OUTPUT"} + USE SIGNAL
  + LAYER ${side % 2 ? "M3" : "M2"} ( -400 -400 ) ( 400 400 )
  + PLACED ( ${point} ) N ;\n`;
}

/** A rail on every other row boundary, and a strap in the margin that joins them: gnd's on the left, vdd's on the right. */
function supply(name: "gnd" | "vdd", { rows }: Placement, die: Die): string {
  const isGround = name === "gnd";
  const strap = isGround ? 9000 : die.width - 9000;
  const [left, right] = isGround ? [strap - 1000, die.width - MARGIN] : [MARGIN, strap + 1000];
  const ys: number[] = [];
  for (let edge = isGround ? 0 : 1; edge <= rows; edge += 2) ys.push(MARGIN + edge * ROW_HEIGHT);
  const rails = ys.map(
    (y) => `
  NEW M1 2000 + SHAPE FOLLOWPIN ( ${left} ${y} ) ( ${right} * )
  NEW M1 2000 + SHAPE STRIPE ( ${strap} ${y} ) VIA12`,
  );
  return `- ${name} ( * ${name} ) + USE ${isGround ? "GROUND" : "POWER"}
  + ROUTED M2 2000 + SHAPE STRIPE ( ${strap} ${ys[0] - 1000} ) ( * ${ys[ys.length - 1] + 1000} )${rails.join("")} ;\n`;
}

function writeNets(out: ByteWriter, { count, gate }: Placement, { netOfInput, ports }: Netlist, nets: number): void {
  // Each net's slots, as a linked list in rising order.
  const first = new Int32Array(nets).fill(-1);
  const next = new Int32Array(netOfInput.length);
  for (let slot = netOfInput.length - 1; slot >= 0; slot--) {
    if (netOfInput[slot] < 0) continue;
    next[slot] = first[netOfInput[slot]];
    first[netOfInput[slot]] = slot;
  }
  const hasPort = new Set(ports.map(({ net }) => net));
  const [start, newLine, open, end] = ["- n", "\n  ", "( u", ";\n"].map((text) => phrase(text));
  const outputs = GATES.map(({ output }) => phrase(`${output} ) `));
  const inputs = GATES.map((type) => type.inputs.map((input) => phrase(`${input} ) `)));
  out.text(`NETS ${nets} ;\n`);
  for (let net = 0; net < nets; net++) {
    if (hasPort.has(net)) out.text(`- n${net}\n  ( PIN n${net} ) `);
    if (!hasPort.has(net)) {
      out.append(start);
      out.integer(net);
      out.dropSpace();
      out.append(newLine);
    }
    if (net < count) {
      out.append(open);
      out.integer(net);
      out.append(outputs[gate[net]]);
    }
    for (let slot = first[net], written = 1; slot >= 0; slot = next[slot], written++) {
      const cell = Math.floor(slot / MAX_INPUTS);
      if (written % 6 === 0) {
        out.dropSpace();
        out.append(newLine);
      }
      out.append(open);
      out.integer(cell);
      out.append(inputs[gate[cell]][slot % MAX_INPUTS]);
    }
    out.append(end);
  }
  out.text("END NETS\n");
}

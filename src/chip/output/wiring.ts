// Turns the routes into wiring.
import { countBits } from "../../../assembly/arrays.js";
import {
  ACCESS,
  CLAIMED,
  KIND_BITS,
  PATCH,
  PIECE_WORDS,
  VIA as VIA_PIECE,
  WIRE as WIRE_PIECE,
} from "../../../assembly/chip/pieces.js";
import { PATTERN_WORDS } from "../../../assembly/chip/pins/stamp.js";
import { GATE_HEAD, GATE_XY, LAYER_BITS, NET_WORDS, PATTERN_SHIFT, ROUTE } from "../../../assembly/chip/terminals.js";
import { grow } from "../../model/geometry.js";
import { VIA, WIRE, type Wiring } from "../../model/wiring.js";
import { patchItems } from "../grid/notches.js";
import type { Routing } from "../routing.js";
import { fillNotches } from "./patches.js";
import { WiringBuilder } from "./wiring-builder.js";

function addAccess({ chip, pins }: Routing, gate: number, row: number, x: number, y: number, out: WiringBuilder): void {
  const { patterns, firstWay, firstWord, wayItems } = pins.catalogue;
  const pattern = chip.gates[gate + GATE_HEAD] >> PATTERN_SHIFT;
  const below = ~(-1 << (row - (chip.gates[gate + GATE_XY] >> 16)));
  const way = firstWay[pattern] + countBits(patterns[pattern * PATTERN_WORDS + 3] & below);
  out.addShifted(wayItems, firstWord[way], firstWord[way + 1], x, y);
}

/** Adds the metal of the piece that starts at a word of the pool. */
export function addPiece(routing: Routing, piece: number, out: WiringBuilder): void {
  const { grid, chip } = routing;
  const { pool } = chip;
  const kind = pool[piece] & KIND_BITS;
  if (kind === CLAIMED) return;
  const { xs, ys, index, rules, viasUp } = grid.layers[pool[piece] & LAYER_BITS];
  const a = pool[piece + 1];
  const b = pool[piece + 2];
  const x = xs[a & 0xffff];
  const y = ys[a >> 16];
  if (kind === WIRE_PIECE) out.add(WIRE, index, x, y, xs[b & 0xffff], ys[b >> 16]);
  else if (kind === VIA_PIECE) out.add(VIA, viasUp[0].index, x, y, index, 0);
  else if (kind === ACCESS) addAccess(routing, b, a >> 16, x, y, out);
  else if (kind === PATCH) {
    const line = { layer: index, x0: x, y0: y, x1: xs[b & 0xffff], y1: ys[b >> 16] };
    const patch = patchItems(grid.design, grid.unit, grow(line, rules.width / 2), []);
    const items = patch ?? [WIRE, index, x, y, line.x1, line.y1];
    out.addShifted(items, 0, items.length, 0, 0);
  }
}

export function collectWiring(routing: Routing): Wiring {
  const { grid, work, chip, nets, pins } = routing;
  const out = new WiringBuilder(grid.design.nets.count, 5 * work.ends.length);
  const patched = new Set(grid.layers.filter((layer) => layer.intricate || !pins.plain).map((layer) => layer.index));
  for (let job = 0; job < nets; job++) {
    const first = out.startNet(work.net[job]);
    const route = chip.nets[job * NET_WORDS + ROUTE];
    const last = route + chip.pool[route];
    for (let piece = route + 1; piece <= last; piece += PIECE_WORDS) addPiece(routing, piece, out);
    if (patched.size > 0) fillNotches(grid, patched, out, first);
  }
  return out.finish();
}

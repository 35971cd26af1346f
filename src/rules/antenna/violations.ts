// Finds the gates that are past an antenna limit: by a bound for each net, then for each piece, and only then exactly.

import type { EngineName } from "../../kernels/engine.js";
import { countUp } from "../../kernels/shared.js";
import type { Design } from "../../model/design.js";
import type { Shape } from "../../model/geometry.js";
import type { Technology } from "../../model/technology.js";
import { noWiring, type Wiring } from "../../model/wiring.js";
import { type Doubt, doubtfulNets } from "./bound.js";
import { Etching } from "./etching.js";
import { NetMetal } from "./net-metal.js";
import { isLimited, MEASURES, type Measure } from "./ratios.js";

/** A gate that is past a limit on a layer. Of several limits there, it gives the one that is passed the furthest. */
export interface AntennaViolation {
  net: number;
  /** The gate: a component, and an index into its cell's pins. */
  component: number;
  pin: number;
  /** Index into `Technology.layers`: a metal or a cut. */
  layer: number;
  ratio: number;
  limit: number;
  measure: Measure;
  isCumulative: boolean;
  /** The wiring and the pins that the gate reaches on this layer and below. Gates that reach each other share the list. */
  piece: Shape[];
}

export function hasAntennaRules({ layers }: Technology): boolean {
  const rules = layers.flatMap(({ antenna }) => (antenna ? MEASURES.map((measure) => antenna[measure]) : []));
  return rules.some(({ partial, cumulative }) => isLimited(partial) || isLimited(cumulative));
}

/** Those of the wiring in NETS together with `added`, net by net, and from the lowest layer up. */
export function antennaViolations(
  design: Design,
  added?: Wiring,
  nets?: number[],
  engine?: EngineName,
): AntennaViolation[] {
  if (!hasAntennaRules(design.technology)) return [];
  const wiring = added ?? noWiring(design.nets.count);
  const wanted = nets ? Int32Array.from(nets) : everyNet(design);
  return wanted.length === 0 ? [] : violationsAmong(design, wiring, doubtfulNets(design, wiring, wanted, engine));
}

function everyNet({ nets }: Design): Int32Array {
  const all = new Int32Array(nets.count);
  countUp(all, nets.count);
  return all;
}

export function violationsAmong(design: Design, added: Wiring, doubts: Doubt[]): AntennaViolation[] {
  const wirings = [design.wiring, added];
  const metal = new NetMetal(design, wirings);
  const etching = new Etching(design, metal);
  const violations: AntennaViolation[] = [];
  for (const { net, top, layers } of doubts) {
    metal.load(net, top);
    etching.start();
    for (let layer = 0; layer <= top; layer++) {
      const pieces: Shape[][] = [];
      for (const { gate, ...excess } of etching.etch(layer, ((layers >> layer) & 1) === 0)) {
        const { component, pin } = metal.pins[gate];
        const piece = metal.pieceOf(gate);
        pieces[piece] ??= metal.shapesOf(piece, layer);
        violations.push({ net, component, pin, layer, ...excess, piece: pieces[piece] });
      }
    }
  }
  return violations;
}

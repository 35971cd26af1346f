// When a layer is etched, a gate collects charge from all of that layer's wiring that it reaches through it and those below.
import { type LayerAntenna, noAntennaRules } from "../../model/antenna.js";
import type { Design } from "../../model/design.js";
import type { Box } from "../../model/geometry.js";
import { isGate } from "./bound.js";
import { exposedSize } from "./exposed.js";
import type { NetMetal } from "./net-metal.js";
import { heldTo, isLimited, MEASURES, type Measure, partialRatios, type Ratios } from "./ratios.js";

/** A limit that a gate is past. `gate` is an index into the net's pins. */
export interface Excess {
  gate: number;
  ratio: number;
  limit: number;
  measure: Measure;
  isCumulative: boolean;
}

/** The pins of one piece of a net, and the piece's wiring on the layer in hand, in database units. */
interface Piece {
  gateArea: number;
  diffusionArea: number;
  area: number;
  outline: number;
}

/** A ratio that is at its limit must not pass it by rounding. */
const TOLERANCE = 1 + 1e-9;
const NONE: Ratios = { plain: 0, credited: 0 };

/** Works out the ratios of the net that `metal` holds. */
export class Etching {
  private readonly rules: LayerAntenna[];
  /** Per layer, the measures that a limit there, or a cumulative one anywhere, needs. */
  private readonly measures: Measure[][];
  private readonly pieces: Piece[] = [];
  /** Per measure, for metals and for cuts, and per pin: the ratios of the layers so far. */
  private totals: Record<Measure, [Ratios[], Ratios[]]> = { area: [[], []], sideArea: [[], []] };
  private readonly accumulates: boolean;

  constructor(
    private readonly design: Design,
    private readonly metal: NetMetal,
  ) {
    const { layers } = design.technology;
    this.rules = layers.map(({ antenna }) => antenna ?? noAntennaRules());
    const summed = MEASURES.filter((measure) => this.rules.some((rule) => isLimited(rule[measure].cumulative)));
    this.accumulates = summed.length > 0;
    this.measures = this.rules.map((rule, layer) =>
      MEASURES.filter((measure) => measure === "area" || layers[layer].kind === "routing").filter(
        (measure) => summed.includes(measure) || isLimited(rule[measure].partial),
      ),
    );
  }

  /** Goes back to before the lowest layer. */
  start(): void {
    this.metal.separate();
    if (this.accumulates) this.totals = { area: [[], []], sideArea: [[], []] };
  }

  /** Adds the next layer, and gives each gate's worst excess there. A layer that `isSafe` is only joined. */
  etch(layer: number, isSafe = false): Excess[] {
    const { metal, pieces } = this;
    const excesses: Excess[] = [];
    metal.join(layer);
    if (this.measures[layer].length === 0 || (isSafe && !this.accumulates)) return excesses;
    this.gatherPins();
    this.measure(layer);
    for (let gate = 0; gate < metal.pins.length; gate++) {
      const excess = isGate(metal.pins[gate].cellPin) && this.judge(gate, layer, pieces[metal.pieceOf(gate)]);
      if (excess) excesses.push(excess);
    }
    return excesses;
  }

  private gatherPins(): void {
    const { metal, pieces } = this;
    for (let pin = 0; pin < metal.pins.length; pin++) {
      pieces[pin] ??= { gateArea: 0, diffusionArea: 0, area: 0, outline: 0 };
      const own = pieces[pin];
      own.gateArea = own.diffusionArea = own.area = own.outline = 0;
      const { antenna } = metal.pins[pin].cellPin;
      if (!antenna) continue;
      const piece = pieces[metal.pieceOf(pin)];
      piece.gateArea += antenna.gateArea;
      piece.diffusionArea += antenna.diffusionArea;
    }
  }

  private measure(layer: number): void {
    const { metal, pieces } = this;
    const rectangles = metal.layers[layer];
    const boxes = metal.pins.map(() => ({ wiring: [] as Box[], pins: [] as Box[] }));
    for (let at = 0; at < rectangles.count; at++) {
      const part = rectangles.part(at);
      boxes[metal.pieceOf(part)]?.[part < boxes.length ? "pins" : "wiring"].push(rectangles.lengthwise(at));
    }
    for (const [piece, { wiring, pins }] of boxes.entries()) {
      if (wiring.length > 0 && pieces[piece].gateArea > 0) Object.assign(pieces[piece], exposedSize(wiring, pins));
    }
  }

  private judge(gate: number, layer: number, { gateArea, diffusionArea, area, outline }: Piece): Excess | undefined {
    const { unitsPerMicron } = this.design;
    const rule = this.rules[layer];
    let worst: Excess | undefined;
    for (const measure of this.measures[layer]) {
      const size = (measure === "area" ? area / unitsPerMicron : outline * rule.thickness) / unitsPerMicron;
      const partial = area > 0 ? partialRatios(rule, rule[measure], size, gateArea, diffusionArea) : NONE;
      const total = this.accumulates ? this.accumulate(gate, layer, measure, partial) : NONE;
      for (let scope = 0; scope < (this.accumulates ? 2 : 1) && area > 0; scope++) {
        const isCumulative = scope === 1;
        const limits = isCumulative ? rule[measure].cumulative : rule[measure].partial;
        const { ratio, limit } = heldTo(limits, isCumulative ? total : partial, diffusionArea);
        if (limit > 0 && ratio / limit > (worst ? worst.ratio / worst.limit : TOLERANCE)) {
          worst = { gate, ratio, limit, measure, isCumulative };
        }
      }
    }
    return worst;
  }

  private accumulate(gate: number, layer: number, measure: Measure, partial: Ratios): Ratios {
    const totals = this.totals[measure];
    const own = layer & 1;
    const below = totals[measure === "area" && this.rules[layer].routingPlusCut ? 1 - own : own][gate] ?? NONE;
    totals[own][gate] = { plain: below.plain + partial.plain, credited: below.credited + partial.credited };
    return totals[own][gate];
  }
}

// The workspace's shapes as the rules see them.
import { MERGED, NOBODY, partOf, roleOf, sideOf, spacingClassOf } from "../kernels/check.js";
import type { DisjointSets } from "../model/disjoint-sets.js";
import { type Box, overlaps } from "../model/geometry.js";
import { uncovered } from "../rules/geometry/boxes.js";
import type { Solid } from "../rules/site.js";
import type { LayerInspection } from "./inspection.js";
import type { SpacingClass } from "./stamps.js";

/** By the kernels' roles. Any given metal stands for a merged shape that the router had no part in. */
const ROLES: Solid["role"][] = ["routed", "supply", "port", "pin", "obstruction", "contact", "pin", "routed"];

export class Solids {
  private readonly shapes: Int32Array;
  private readonly owner: Int32Array;
  private readonly classes: SpacingClass[];
  private readonly pieces: DisjointSets;

  /** Starts the layer's pieces, with each shape alone. */
  constructor({ workspace, setting }: Pick<LayerInspection, "workspace" | "setting">) {
    this.shapes = workspace.scratch.shapes;
    this.owner = workspace.owner;
    this.classes = workspace.stamps[setting.level].classes;
    this.pieces = workspace.sets(workspace.scratch.pieces, workspace.count);
  }

  at(shape: number): Solid {
    const { shapes } = this;
    const part = partOf(shapes, shape);
    const owner = this.owner[part];
    const { spacing, designRuleWidth, wireRule } = this.classes[spacingClassOf(shapes, shape)];
    return {
      x0: sideOf(shapes, shape, 0),
      y0: sideOf(shapes, shape, 1),
      x1: sideOf(shapes, shape, 2),
      y1: sideOf(shapes, shape, 3),
      role: owner === NOBODY ? "obstruction" : ROLES[roleOf(shapes, shape)],
      isMerged: roleOf(shapes, shape) >= MERGED,
      owner,
      piece: this.pieces.root(shape),
      part,
      spacing,
      designRuleWidth,
      wireRule,
    };
  }
}

/** A rectangle in a piece, as a shape of whoever answers for it: the router, unless the given metal alone covers it. */
export function mergedSolid(box: Box, piece: Solid[]): Solid {
  const makers = piece.filter((shape) => overlaps(shape, box));
  const given = makers.filter(({ role }) => role !== "routed");
  const routed = makers.find(({ role }) => role === "routed");
  const maker = routed && uncovered(box, given).length > 0 ? routed : given[0];
  return { ...maker, ...box, isMerged: true, spacing: undefined, designRuleWidth: undefined, wireRule: undefined };
}

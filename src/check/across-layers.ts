// The rules that hold between two layers of one net. Few libraries have any, so they go net by net, with no broad phase.
import type { Shape } from "../model/geometry.js";
import { terminalShapes, terminalsOf } from "../model/placed.js";
import { itemShapes } from "../model/wiring.js";
import { RULES } from "../rules/list.js";
import { termsOf } from "../rules/rule.js";
import type { NetShape, NetSite } from "../rules/site.js";
import type { Inspection } from "./inspection.js";
import type { Parts } from "./parts.js";
import type { FaultKind } from "./report.js";

export function checkAcrossLayers({ parts, faults }: Pick<Inspection, "parts" | "faults">, nets?: number[]): void {
  const { design } = parts;
  const { layers } = design.technology;
  const statements = layers.flatMap((layer, level) =>
    RULES.flatMap((rule) => (rule.checkNet ? termsOf(rule, layer).map((terms) => ({ rule, terms, level })) : [])),
  );
  if (statements.length === 0) return;
  const wiringOf = ({ part }: NetShape): number => parts.wirings.findLastIndex(({ firstPart }) => firstPart <= part);
  const report: NetSite<FaultKind>["report"] = (kind, shapes, explain) => {
    // The fault lies at the newer wiring, or else at the higher, which is freer to move. The input's own does not count.
    const routed = shapes
      .filter(({ part }) => parts.isRouted(part))
      .sort((a, b) => wiringOf(b) - wiringOf(a) || b.layer - a.layer);
    if (routed.length === 0) return;
    const { layer, x0, y0, x1, y1 } = routed[0];
    const box = { x0, y0, x1, y1 };
    faults.add({ kind, layer: layers[layer], box, parts: shapes.map(({ part }) => part), explain });
  };
  for (const net of nets ?? Array(design.nets.count).keys()) {
    if (parts.wirings.every(({ wiring: { first } }) => first[net] === first[net + 1])) continue;
    const shapes = shapesOf(parts, net);
    const shapesOn = (level: number): NetShape[] => shapes.filter(({ layer }) => layer === level);
    for (const { rule, terms, level } of statements) rule.checkNet?.({ design, level, shapesOn, report }, terms);
  }
}

function shapesOf(parts: Parts, net: number): NetShape[] {
  const { design } = parts;
  const shapes: NetShape[] = [];
  const add = (drawn: Shape[], part: number): void => {
    for (const { layer, x0, y0, x1, y1 } of drawn) shapes.push({ layer, x0, y0, x1, y1, part });
  };
  for (const terminal of terminalsOf(design, net)) add(terminalShapes(design, terminal), parts.ofTerminal(terminal));
  for (const { wiring, firstPart } of parts.wirings)
    for (let item = wiring.first[net]; item < wiring.first[net + 1]; item++)
      add(itemShapes(design.technology, wiring, item), firstPart + item);
  return shapes;
}

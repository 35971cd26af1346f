// What lies under a point.
import { nameAt } from "../../model/design.js";
import { type Box, grow, ORIENTATIONS, type Shape, touches } from "../../model/geometry.js";
import { ITEM_WORDS } from "../../model/wiring.js";
import type { IndexedWiring, Scene } from "./scene.js";
import type { Style } from "./style.js";

export interface Hit {
  kind: "wire" | "via" | "pin" | "port" | "blockage" | "cell";
  /** The name of the layer, via, pin or cell. */
  name: string;
  /** -1 where it has none. */
  layer: number;
  net: number;
  netName?: string;
}

/** What `style` shows at (x, y), from the top down. Metal within `reach` counts when none is right there. */
export function pick(scene: Scene, x: number, y: number, reach: number, style: Style): Hit[] {
  const { components, nets } = scene.design;
  const point = { x0: x, y0: y, x1: x, y1: y };
  const exact = metalAt(scene, point, style);
  const hits = exact.length > 0 ? exact : metalAt(scene, grow(point, reach), style);
  hits.sort((a, b) => b.layer - a.layer);
  for (const component of style.shown.cell ? scene.cells.ownersIn(point) : []) {
    const orientation = ORIENTATIONS[components.orientation[component]];
    const name = `${nameAt(components.names, component)} (${scene.cellOf(component).name}, ${orientation})`;
    hits.push({ kind: "cell", name, layer: -1, net: -1 });
  }
  const distinct = new Map(hits.map((hit) => [`${hit.kind} ${hit.net} ${hit.name}`, hit]));
  return [...distinct.values()].map((hit) => (hit.net < 0 ? hit : { ...hit, netName: nameAt(nets.names, hit.net) }));
}

function metalAt(scene: Scene, spot: Box, { shown, hiddenLayers }: Style): Hit[] {
  const { technology, components, ports } = scene.design;
  const hits: Hit[] = [];
  const isHit = (shape: Shape) => !hiddenLayers.includes(shape.layer) && touches(shape, spot);
  const addWiring = ({ wiring: { first, items }, wires, vias }: IndexedWiring) => {
    for (const [layer, { name }] of technology.layers.entries()) {
      for (const net of wires[layer].ownersIn(spot)) hits.push({ kind: "wire", name, layer, net });
    }
    for (const item of vias.ownersIn(spot)) {
      const [, via, , , lowerLayer] = items.subarray(item * ITEM_WORDS);
      const layer = Math.min(lowerLayer + 1, technology.layers.length - 1);
      hits.push({ kind: "via", name: technology.vias[via].name, layer, net: ownerOf(first, item) });
    }
  };
  if (shown.wire) addWiring(scene.signals);
  if (shown.supply) addWiring(scene.supplies);
  for (const [layer, { name }] of technology.layers.entries()) {
    const kinds = (["pin", "supply"] as const).filter((kind) => shown[kind]);
    for (const port of kinds.flatMap((kind) => scene.ports[kind][layer].ownersIn(spot))) {
      hits.push({ kind: "port", name: ports[port].name, layer, net: ports[port].net });
    }
    if (shown.obstruction && scene.blockages[layer].ownersIn(spot).length > 0) {
      hits.push({ kind: "blockage", name, layer, net: -1 });
    }
  }
  for (const component of shown.pin ? scene.componentsNear(spot) : []) {
    for (const [pin, { name, shapes, use }] of scene.cellOf(component).pins.entries()) {
      const layer = use === "signal" ? scene.placed(component, shapes).find(isHit)?.layer : undefined;
      if (layer === undefined) continue;
      const net = netOfPin(scene, component, pin);
      hits.push({ kind: "pin", name: `${nameAt(components.names, component)} ${name}`, layer, net });
    }
  }
  return hits.filter(({ layer }) => !hiddenLayers.includes(layer));
}

function netOfPin({ design: { nets } }: Scene, component: number, pin: number): number {
  let terminal = nets.component.indexOf(component);
  while (terminal >= 0 && nets.pin[terminal] !== pin) terminal = nets.component.indexOf(component, terminal + 1);
  return terminal < 0 ? -1 : ownerOf(nets.firstTerminal, terminal);
}

/** The n for which `first[n] <= index < first[n + 1]`. */
function ownerOf(first: Int32Array, index: number): number {
  let [low, high] = [0, first.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (first[middle] <= index) low = middle;
    else high = middle;
  }
  return low;
}

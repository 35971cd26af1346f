// Passes the nets that surely keep the antenna limits. It errs only on the high side: metal that overlaps counts twice,
// and each ratio meets its least limit. At first all of a net's metal on a layer counts against its smallest gate. If
// that is too much, the metal is joined into pieces, layer by layer.
import { Bytes, Floats, fillInts, Ints, i32, max, min, toFloat, truncate } from "../arrays.js";
import { ITEM_WORDS, KIND_BITS, VIA_ITEM, WIRE_ITEM } from "../items.js";
import { MIRRORS_X, MIRRORS_Y, SWAPS } from "../orientations.js";
import { countUp, joinSets, rootOf } from "../sets.js";
import { sortByKey } from "../sort.js";

/** A shape of a pin or of a via is a layer and a box. */
const SHAPE_WORDS: i32 = 5;

/** A *size* is an area or the length of an outline. Those of layer l are 2l and 2l + 1. */
export class AntennaRules {
  layerCount!: i32;
  isCut!: Ints;
  isHorizontal!: Ints;
  halfWidth!: Ints;
  /** Per size: what turns it into square microns, at worst. */
  scale!: Floats;
  /** Per grade of diffusion, and in that per size: the least limit for a piece with at least so much. Grade 0 is none. */
  partialLimit!: Floats;
  cumulativeLimit!: Floats;
  /** A cumulative ratio goes on from the size that lies so far below. */
  carry!: i32;
}

export class AntennaLibrary {
  /** Per cell. */
  width!: Ints;
  height!: Ints;
  firstPin!: Ints;
  /** Per pin. Only a gate is held to the limits, though any pin's gate area takes a share of the charge. */
  gateArea!: Floats;
  isGate!: Ints;
  diffusionGrade!: Ints;
  /** Per pin, and per via: its first word of `shapes`. The next one's ends it. */
  pinShapes!: Ints;
  viaShapes!: Ints;
  shapes!: Ints;
}

/** The design's nets and components. A terminal's component is negative for a port. */
export class AntennaNets {
  firstTerminal!: Ints;
  component!: Ints;
  pin!: Ints;
  cell!: Ints;
  x!: Ints;
  y!: Ints;
  orientation!: Bytes;
}

/** As `Wiring` in src/model/wiring.ts. */
export class NetItems {
  first!: Ints;
  items!: Ints;
}

/** The net at hand. Its parts are its terminals, and then its items. */
export class NetShapes {
  /** Per size, and then per size of each terminal. */
  sizes!: Floats;
  totals!: Floats;
  /** Per layer: its last rectangle plus one. */
  lastOnLayer!: Ints;
  /** Per rectangle. It is turned so that its layer runs along x. */
  x0!: Ints;
  y0!: Ints;
  x1!: Ints;
  y1!: Ints;
  part!: Ints;
  nextOnLayer!: Ints;
  order!: Ints;
  /** Per part: the sets that metal joins. Per set that has a terminal: its gate area, its two sizes, and its pins' highest grade of diffusion. */
  pieces!: Ints;
  ofPiece!: Floats;
  terminals!: i32;
  parts!: i32;
  count!: i32;
  /** Of rectangles and of parts; and of terminals. */
  capacity!: i32;
  mostTerminals!: i32;
  /** -1 while the sizes are summed. Then the rectangles are kept, up to this layer. */
  top!: i32;
  /** For `AntennaBound.layers`. */
  doubts!: i32;
}

/** What one thread works with. */
export class AntennaBound {
  rules!: AntennaRules;
  library!: AntennaLibrary;
  nets!: AntennaNets;
  given!: NetItems;
  added!: NetItems;
  net!: NetShapes;
  /** Per job: its net; the highest layer on which that is in doubt, or -1; and a bit for each such layer, modulo 32. */
  wanted!: Ints;
  tops!: Ints;
  layers!: Ints;
}

/** @inline */
function addSizes(sizes: Floats, at: i32, width: i32, height: i32, hasArea: boolean): void {
  if (hasArea) sizes[at] += toFloat(width) * toFloat(height);
  sizes[at + 1] += 2 * (toFloat(width) + toFloat(height));
}

/** Wiring that ends at a pin has some of the pin's outline as its own, but none of its area. @inline */
function addRectangle(rules: AntennaRules, net: NetShapes, layer: i32, x0: i32, y0: i32, x1: i32, y1: i32): void {
  if (net.top < 0) addSizes(net.sizes, 2 * layer, x1 - x0, y1 - y0, net.parts >= net.terminals);
  else if (layer <= net.top && x0 < x1 && y0 < y1 && net.count < net.capacity) {
    const at = net.count++;
    const isTurned = rules.isHorizontal[layer] === 0;
    net.x0[at] = isTurned ? y0 : x0;
    net.y0[at] = isTurned ? x0 : y0;
    net.x1[at] = isTurned ? y1 : x1;
    net.y1[at] = isTurned ? x1 : y1;
    net.part[at] = net.parts;
    net.nextOnLayer[at] = net.lastOnLayer[layer];
    net.lastOnLayer[layer] = at + 1;
  }
}

/** Its row in the library, or -1 for a port. @inline */
function pinOf(library: AntennaLibrary, nets: AntennaNets, terminal: i32): i32 {
  return nets.component[terminal] < 0 ? -1 : library.firstPin[nets.cell[nets.component[terminal]]] + nets.pin[terminal];
}

function addPin(
  rules: AntennaRules,
  library: AntennaLibrary,
  nets: AntennaNets,
  net: NetShapes,
  component: i32,
  pin: i32,
): void {
  const shapes = library.shapes;
  const turn = nets.orientation[component];
  const swaps = (SWAPS >> turn) & 1;
  const cell = nets.cell[component];
  const right = nets.x[component] + (swaps === 0 ? library.width[cell] : library.height[cell]);
  const top = nets.y[component] + (swaps === 0 ? library.height[cell] : library.width[cell]);
  for (let at = library.pinShapes[pin]; at < library.pinShapes[pin + 1]; at += SHAPE_WORDS) {
    const x =
      ((MIRRORS_X >> turn) & 1) === 0 ? nets.x[component] + shapes[at + 1 + swaps] : right - shapes[at + 3 + swaps];
    const y =
      ((MIRRORS_Y >> turn) & 1) === 0 ? nets.y[component] + shapes[at + 2 - swaps] : top - shapes[at + 4 - swaps];
    const width = shapes[at + 3 + swaps] - shapes[at + 1 + swaps];
    addRectangle(rules, net, shapes[at], x, y, x + width, y + shapes[at + 4 - swaps] - shapes[at + 2 - swaps]);
  }
}

function addWiring(rules: AntennaRules, library: AntennaLibrary, wiring: NetItems, net: NetShapes, owner: i32): void {
  const items = wiring.items;
  const shapes = library.shapes;
  const end = wiring.first[owner + 1] * ITEM_WORDS;
  for (let item = wiring.first[owner] * ITEM_WORDS; item < end; item += ITEM_WORDS, net.parts++) {
    const what = items[item + 1];
    const x = items[item + 2];
    const y = items[item + 3];
    if (items[item] === VIA_ITEM) {
      for (let at = library.viaShapes[what]; at < library.viaShapes[what + 1]; at += SHAPE_WORDS)
        addRectangle(
          rules,
          net,
          shapes[at],
          x + shapes[at + 1],
          y + shapes[at + 2],
          x + shapes[at + 3],
          y + shapes[at + 4],
        );
    } else {
      const half = items[item] === WIRE_ITEM ? rules.halfWidth[what] : items[item] >> KIND_BITS;
      const toX = items[item + 4];
      const toY = items[item + 5];
      addRectangle(rules, net, what, min(x, toX) - half, min(y, toY) - half, max(x, toX) + half, max(y, toY) + half);
    }
  }
}

/** Adds a ratio to the cumulative one in `totals` from `first` on. Returns true if either may be past its limit. @inline */
function isPast(rules: AntennaRules, totals: Floats, first: i32, size: i32, ratio: number, grade: i32): boolean {
  totals[first + size] = size < rules.carry ? ratio : ratio + totals[first + size - rules.carry];
  const limit = 2 * rules.layerCount * grade + size;
  return ratio > rules.partialLimit[limit] || totals[first + size] > rules.cumulativeLimit[limit];
}

/** Joins the parts that touch on a layer, by a sweep across its tracks. */
function joinLayer(net: NetShapes, layer: i32): void {
  const order = net.order;
  let count = 0;
  for (let at = net.lastOnLayer[layer]; at !== 0; at = net.nextOnLayer[at - 1]) order[count++] = at - 1;
  sortByKey(order, 0, count, net.y0);
  for (let i = 0; i < count; i++) {
    const a = order[i];
    for (let j = i + 1; j < count && net.y0[order[j]] <= net.y1[a]; j++)
      if (net.x0[a] <= net.x1[order[j]] && net.x0[order[j]] <= net.x1[a])
        joinSets(net.pieces, net.part[a], net.part[order[j]]);
  }
}

/** A piece is named by its least part, which is a terminal if it has one. */
function measurePieces(
  library: AntennaLibrary,
  nets: AntennaNets,
  net: NetShapes,
  firstTerminal: i32,
  layer: i32,
): void {
  const ofPiece = net.ofPiece;
  for (let at = 0; at < 4 * net.terminals; at++) ofPiece[at] = 0;
  for (let terminal = 0; terminal < net.terminals; terminal++) {
    const pin = pinOf(library, nets, firstTerminal + terminal);
    if (pin < 0) continue;
    const piece = rootOf(net.pieces, terminal);
    ofPiece[4 * piece] += library.gateArea[pin];
    ofPiece[4 * piece + 3] = Math.max(ofPiece[4 * piece + 3], toFloat(library.diffusionGrade[pin]));
  }
  for (let at = net.lastOnLayer[layer] - 1; at >= 0; at = net.nextOnLayer[at] - 1) {
    const piece = rootOf(net.pieces, net.part[at]);
    if (piece < net.terminals)
      addSizes(ofPiece, 4 * piece + 1, net.x1[at] - net.x0[at], net.y1[at] - net.y0[at], net.part[at] >= net.terminals);
  }
}

/** The highest layer, up to the net's `top`, on which a gate's own piece may be past a limit; or -1. */
function etch(
  rules: AntennaRules,
  library: AntennaLibrary,
  nets: AntennaNets,
  net: NetShapes,
  firstTerminal: i32,
): i32 {
  let highest = -1;
  countUp(net.pieces, net.parts);
  for (let layer = 0; layer <= net.top; layer++) {
    // Cuts that touch have pads that touch.
    if (rules.isCut[layer] === 0) joinLayer(net, layer);
    measurePieces(library, nets, net, firstTerminal, layer);
    for (let terminal = 0; terminal < net.terminals; terminal++) {
      const pin = pinOf(library, nets, firstTerminal + terminal);
      if (pin < 0 || library.isGate[pin] === 0) continue;
      const at = 4 * rootOf(net.pieces, terminal);
      for (let size = 2 * layer; size < 2 * layer + 2; size++) {
        const ratio = (net.ofPiece[at + 1 + (size & 1)] * rules.scale[size]) / net.ofPiece[at];
        if (isPast(rules, net.totals, 2 * terminal * rules.layerCount, size, ratio, truncate(net.ofPiece[at + 3])))
          highest = layer;
      }
    }
    if (highest === layer) net.doubts |= 1 << (layer & 31);
  }
  return highest;
}

function highestDoubtfulLayer(bound: AntennaBound, owner: i32): i32 {
  const rules = bound.rules;
  const library = bound.library;
  const nets = bound.nets;
  const net = bound.net;
  const first = nets.firstTerminal[owner];
  net.terminals = nets.firstTerminal[owner + 1] - first;
  let gate = Infinity;
  for (let terminal = first; terminal < first + net.terminals; terminal++) {
    const pin = pinOf(library, nets, terminal);
    if (pin >= 0 && library.isGate[pin] !== 0) gate = Math.min(gate, library.gateArea[pin]);
  }
  if (gate === Infinity) return -1;
  for (let size = 0; size < 2 * rules.layerCount; size++) net.sizes[size] = 0;
  fillInts(net.lastOnLayer, 0, rules.layerCount);
  net.count = 0;
  for (net.top = -1; ; ) {
    for (net.parts = 0; net.parts < net.terminals; net.parts++) {
      const pin = pinOf(library, nets, first + net.parts);
      if (pin >= 0) addPin(rules, library, nets, net, nets.component[first + net.parts], pin);
    }
    addWiring(rules, library, bound.given, net, owner);
    addWiring(rules, library, bound.added, net, owner);
    if (net.top >= 0) break;
    for (let size = 0; size < 2 * rules.layerCount; size++)
      if (isPast(rules, net.totals, 0, size, (net.sizes[size] * rules.scale[size]) / gate, 0)) net.top = size >> 1;
    if (net.top < 0) return -1;
  }
  const fits = max(net.count, net.parts) < net.capacity && net.terminals <= net.mostTerminals;
  net.doubts = fits ? 0 : -1;
  return fits ? etch(rules, library, nets, net, first) : net.top;
}

export function boundAntennasTask(bound: AntennaBound, first: i32, end: i32): void {
  for (let job = first; job < end; job++) {
    bound.tops[job] = highestDoubtfulLayer(bound, bound.wanted[job]);
    bound.layers[job] = bound.net.doubts;
  }
}

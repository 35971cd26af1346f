import type { Layer } from "../../model/technology.js";
import type { Kind } from "./scene.js";

export type Colour = readonly [red: number, green: number, blue: number];

export const BACKGROUND: Colour = [13, 15, 19];
export const DIE: Colour = [19, 22, 28];
export const CELL: Colour = [132, 144, 166];
export const WHITE: Colour = [255, 255, 255];

export const LABEL_INK = { cell: "#aab4c6", pin: "#ffe9a8", net: "#ffffff" };

const METALS: Colour[] = [
  [74, 144, 255],
  [255, 96, 108],
  [52, 211, 153],
  [250, 196, 60],
  [192, 132, 252],
  [56, 205, 240],
  [251, 146, 60],
  [244, 134, 200],
  [170, 220, 70],
  [200, 205, 220],
];

/** How strongly each kind of shape is filled and edged, from 0 to 1. */
export const OPACITY: Record<Kind, { fill: number; edge: number }> = {
  obstruction: { fill: 0.1, edge: 0.26 },
  supply: { fill: 0.2, edge: 0.45 },
  pin: { fill: 0.32, edge: 0.8 },
  wire: { fill: 0.5, edge: 1 },
};

export function mix(a: Colour, b: Colour, share: number): Colour {
  const channel = (i: number) => Math.round(a[i] + (b[i] - a[i]) * share);
  return [channel(0), channel(1), channel(2)];
}

/** Metals take the palette from the bottom up. A cut is a pale form of the metal above it. */
export function layerColours(layers: Layer[]): Colour[] {
  let metals = 0;
  return layers.map(({ kind }) =>
    kind === "routing" ? METALS[metals++ % METALS.length] : mix(METALS[metals % METALS.length], WHITE, 0.7),
  );
}

/** The layers from back to front: cuts go over all metals, or the metal above would hide them. */
export function drawingOrder(layers: Layer[]): number[] {
  const isCut = (layer: number) => Number(layers[layer].kind === "cut");
  return [...layers.keys()].sort((a, b) => isCut(a) - isCut(b));
}

/** From empty to full, in even steps. */
export const HEAT: Colour[] = [
  [14, 16, 44],
  [58, 24, 112],
  [132, 38, 129],
  [208, 66, 104],
  [250, 136, 66],
  [252, 240, 160],
];

export function heatColour(usage: number): Colour {
  const position = Math.min(usage, 1) * (HEAT.length - 1);
  const step = Math.min(Math.floor(position), HEAT.length - 2);
  return mix(HEAT[step], HEAT[step + 1], position - step);
}

export function css(colour: Colour): string {
  return `#${colour.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

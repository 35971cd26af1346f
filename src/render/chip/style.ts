import type { Kind } from "./scene.js";

/** What the user has switched on. */
export interface Style {
  hiddenLayers: number[];
  shown: Record<Kind | "cell" | "label" | "congestion", boolean>;
  /** The net that stands out, or -1. */
  highlight: number;
}

/** The width of a wire, in pixels, from which shapes get outlines. */
export const OUTLINED_WIRE = 3;

export function defaultStyle(): Style {
  const shown = { wire: true, supply: true, cell: true, pin: true, obstruction: true, label: true, congestion: false };
  return { hiddenLayers: [], highlight: -1, shown };
}

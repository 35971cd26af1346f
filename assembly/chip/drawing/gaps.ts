// Most nets have no notch, and comparing all their shapes in pairs shows that sooner than sorting them would.
// `gaps.wasm.ts` is the SIMD twin.
import { Ints, max, min } from "../../arrays.js";
import { Sketch } from "./sketch.js";

/** Whether two of the sketch's shapes on one layer face each other across a gap that is narrower than its `notch`. */
export function hasNarrowGap(sketch: Sketch, notch: Ints): boolean {
  for (let a = 1; a < sketch.count; a++) {
    for (let b = 0; b < a; b++) {
      const dx = max(sketch.x0[a], sketch.x0[b]) - min(sketch.x1[a], sketch.x1[b]);
      const dy = max(sketch.y0[a], sketch.y0[b]) - min(sketch.y1[a], sketch.y1[b]);
      const faces = min(dx, dy) < 0 && max(dx, dy) > 0;
      if (faces && sketch.layer[a] === sketch.layer[b] && max(dx, dy) < notch[sketch.layer[a]]) return true;
    }
  }
  return false;
}

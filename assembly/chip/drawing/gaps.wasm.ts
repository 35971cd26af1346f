// The SIMD twin of `gaps.ts`. A shape's lanes past itself hold later shapes, or stale ones, which at worst cost a closer look.
import { Ints } from "../../arrays.js";
import { all, four, least } from "../../vectors.wasm";
import { Sketch } from "./sketch.js";

export function hasNarrowGap(sketch: Sketch, notch: Ints): boolean {
  const zero = all(0);
  let found = zero;
  for (let a = 1; a < sketch.count; a++) {
    const layer = all(sketch.layer[a]), limit = all(notch[sketch.layer[a]]);
    const x0 = all(sketch.x0[a]), y0 = all(sketch.y0[a]), x1 = all(sketch.x1[a]), y1 = all(sketch.y1[a]);
    for (let b = 0; b < a; b += 4) {
      const dx = i32x4.sub(i32x4.max_s(x0, four(sketch.x0, b)), least(x1, four(sketch.x1, b)));
      const dy = i32x4.sub(i32x4.max_s(y0, four(sketch.y0, b)), least(y1, four(sketch.y1, b)));
      const gap = i32x4.max_s(dx, dy), isNarrow = v128.and(i32x4.gt_s(gap, zero), i32x4.gt_s(limit, gap));
      found = v128.or(found, v128.and(v128.and(isNarrow, i32x4.gt_s(zero, least(dx, dy))), i32x4.eq(layer, four(sketch.layer, b))));
    }
  }
  return v128.any_true(found);
}

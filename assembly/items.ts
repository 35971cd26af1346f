// The wiring items that src/model/wiring.ts describes.
import { i32 } from "./arrays.js";

export const WIRE_ITEM: i32 = 0;
export const VIA_ITEM: i32 = 1;
export const RECT_ITEM: i32 = 2;
export const ITEM_WORDS: i32 = 6;

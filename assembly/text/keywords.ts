// DEF's keywords, in pieces of up to four letters: see `wordAt`.
import { i32 } from "../arrays.js";

export const SOUR: i32 = 0x52554f53;
export const CE: i32 = 0x4543;
export const PLAC: i32 = 0x43414c50;
export const ED: i32 = 0x4445;
export const FIXE: i32 = 0x45584946;
export const D: i32 = 0x44;
export const USE: i32 = 0x455355;
export const SIGN: i32 = 0x4e474953;
export const AL: i32 = 0x4c41;
export const CLOC: i32 = 0x434f4c43;
export const K: i32 = 0x4b;
export const ROUT: i32 = 0x54554f52;
export const NEW: i32 = 0x57454e;
export const RECT: i32 = 0x54434552;
export const MUST: i32 = 0x5453554d;
export const PIN: i32 = 0x4e4950;
export const SHAP: i32 = 0x50414853;
export const E: i32 = 0x45;
export const NET: i32 = 0x54454e;
export const DIRE: i32 = 0x45524944;
export const CTIO: i32 = 0x4f495443;
export const N: i32 = 0x4e;
export const INPU: i32 = 0x55504e49;
export const T: i32 = 0x54;
export const OUTP: i32 = 0x5054554f;
export const UT: i32 = 0x5455;
export const PORT: i32 = 0x54524f50;
export const LAYE: i32 = 0x4559414c;
export const R: i32 = 0x52;
export const PROP: i32 = 0x504f5250;
export const ERTY: i32 = 0x59545245;
export const LEF: i32 = 0x46454c;

/** Clears the bit that tells a small letter from a capital. */
export const CAPITALS: i32 = ~0x20202020;

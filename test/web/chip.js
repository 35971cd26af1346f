import { defText, lefText } from "../support/texts.js";

export const HOSTILE_NAME = "<img/src=x>";

/** On a die of 40 by 30 microns: a routed net with a hostile name, an open net, and two nets that short at (30, 25). */
export const SMALL = {
  lef: lefText(),
  def: defText({
    components: [
      "u1 INV + PLACED ( 4000 10000 ) N",
      "u2 INV + PLACED ( 24000 10000 ) N",
      "u3 INV + PLACED ( 34000 0 ) FS",
    ],
    nets: [
      `${HOSTILE_NAME} ( u1 Y ) ( u2 A ) + ROUTED M1 ( 6500 15000 ) VIA12 NEW M2 ( 6500 15000 ) ( 24500 * ) VIA12`,
      "bus\\[0\\] ( u2 Y ) ( u3 A )",
      "across + ROUTED M3 ( 25000 25000 ) ( 35000 * )",
      "upward + ROUTED M3 ( 30000 22000 ) ( * 28000 )",
    ],
  }),
};

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readChip } from "../../src/formats/chip.js";
import { Congestion } from "../../src/render/chip/congestion.js";
import { NetFinder } from "../../src/render/chip/nets.js";
import { paint } from "../../src/render/chip/paint.js";
import { pick } from "../../src/render/chip/pick.js";
import { Raster } from "../../src/render/chip/raster.js";
import { Scene } from "../../src/render/chip/scene.js";
import { defaultStyle } from "../../src/render/chip/style.js";
import { fitted } from "../../src/render/chip/viewport.js";
import { defText } from "../support/texts.js";
import { HOSTILE_NAME, SMALL } from "../web/chip.js";

const sceneOf = async (def) => new Scene((await readChip(def, [SMALL.lef])).design);
const scene = await sceneOf(SMALL.def);

test("a smooth rectangle gives each pixel the share of it that it covers", () => {
  const span = fc.uniqueArray(fc.integer({ min: -30, max: 110 }), { minLength: 2, maxLength: 2 });
  const overlap = (low, high, pixel) => Math.max(0, Math.min(high, 10 * pixel + 10) - Math.max(low, 10 * pixel)) / 10;
  const property = fc.property(span, span, (xs, ys) => {
    const [[x0, x1], [y0, y1]] = [xs, ys].map((ends) => ends.toSorted((a, b) => a - b));
    const raster = new Raster(fitted({ x0: 0, y0: 0, x1: 80, y1: 80 }, 8, 8), [0, 0, 0]);
    raster.addSmooth(x0, y0, x1, y1);
    raster.flush([255, 0, 0], 1);
    for (let pixel = 0; pixel < 64; pixel++) {
      const share = overlap(x0, x1, pixel % 8) * overlap(y0, y1, 7 - (pixel >> 3));
      expect(Math.abs(raster.pixels[4 * pixel] - 255 * share)).toBeLessThan(3);
    }
  });
  fc.assert(property, { seed: 1 });
});

test("pins are painted from near, and left out from afar", () => {
  const style = defaultStyle();
  const withoutPins = { ...style, shown: { ...style.shown, pin: false } };
  const pinsShow = (pixels) => {
    const view = fitted(scene.design.die, pixels, pixels);
    return Buffer.compare(Buffer.from(paint(scene, view, style)), Buffer.from(paint(scene, view, withoutPins))) !== 0;
  };
  expect([pinsShow(400), pinsShow(40)]).toEqual([true, false]);
});

describe("picking", () => {
  const at = (x, y, style = defaultStyle()) =>
    pick(scene, x, y, 100, style).map(({ kind, name, netName }) => [kind, name, netName]);

  test("lists what is under a point from the top down", () => {
    expect(at(6500, 15000)).toEqual([
      ["wire", "M2", HOSTILE_NAME],
      ["via", "VIA12", HOSTILE_NAME],
      ["pin", "u1 Y", HOSTILE_NAME],
      ["cell", "u1 (INV, N)", undefined],
    ]);
  });

  test("finds the pin of a flipped cell", () => {
    expect(at(34500, 5000)[0]).toEqual(["pin", "u3 A", "bus\\[0\\]"]);
  });

  test("reaches a wire that is near, but not one that is hidden", () => {
    expect(at(15000, 15250)).toEqual([["wire", "M2", HOSTILE_NAME]]);
    expect(at(15000, 15000, { ...defaultStyle(), hiddenLayers: [2] })).toEqual([]);
  });
});

test("a search ignores case and DEF's backslashes", () => {
  expect(new NetFinder(scene.design).search("BUS[0]", 5).matches).toEqual([{ net: 1, name: "bus\\[0\\]" }]);
});

test("congestion is the share of unblocked tracks that wires take", async () => {
  // A bin has 16 tracks. In each of two bins, 4 are taken; in the second, 8 others are blocked.
  const nets = [0, 1, 2, 3].map((i) => `n${i} + ROUTED M3 ( 0 ${500 + 1000 * i} ) ( 40000 * )`);
  const blockages = ["LAYER M3 RECT ( 16000 8300 ) ( 32000 15700 )"];
  const congestion = new Congestion(await sceneOf(defText({ nets, blockages })));
  const usage = (x, y) => congestion.usage(congestion.binAt(x, y));
  expect([usage(8000, 8000), usage(24000, 8000), usage(8000, 20000)]).toEqual(
    [0.25, 0.5, 0].map((share) => expect.closeTo(share)),
  );
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { boundWindow } from "../../assembly/chip/windows.js";
import { countTilings, PITCH, ROAMS } from "../../src/kernels/chip.js";
import { between, ENGINES, forAll, list, range, routingOf } from "./routing.js";

const [NETS, SIDE, MARGIN] = [60, 2000, 12 * PITCH];
const size = fc.oneof(between(0, 30 * PITCH), between(0, 300 * PITCH), between(0, SIDE * PITCH));
const corner = between(0, SIDE * PITCH - 1);
const bounds = fc.tuple(corner, corner, size, size, between(0, 19)).map(([x0, y0, wide, high, luck]) => ({
  x0,
  y0,
  x1: Math.min(SIDE * PITCH - 1, x0 + wide),
  y1: Math.min(SIDE * PITCH - 1, y0 + high),
  state: luck === 0 ? ROAMS : 0,
}));

test.each(ENGINES)(
  "on the %s engine, each net gets one window that holds it, out of reach of all that run with it",
  async (engine) => {
    const ports = range(NETS).map((i) => [
      [0, 2 * i, 1],
      [0, 2 * i, 5],
    ]);
    const { chip, shop, kernels } = await routingOf({ width: SIDE, height: SIDE, nets: ports }, engine);
    const { nets, schedule } = chip;
    const tilings = countTilings(shop.windows);
    const used = new Set();
    await forAll(
      fc.tuple(list(bounds, NETS, NETS), fc.shuffledSubarray(range(NETS), { minLength: NETS })),
      20,
      async ([boxes, order]) => {
        boxes.forEach((box, n) => {
          for (const [field, value] of Object.entries(box)) nets[field][n * nets.stride] = value;
        });
        schedule.nets.set(order.map((n) => n * nets.stride));
        kernels.findWindowsTask(shop, 0, NETS, MARGIN);
        kernels.dealNets(shop, NETS);
        const dealt = [];
        for (const tiling of range(tilings)) {
          const jobs = [...schedule.jobs.subarray(0, kernels.listWindows(shop, tiling))];
          const windows = jobs.map((job) => {
            const own = Array.from(
              schedule.dealt.subarray(schedule.next[job], schedule.end[job]),
              (net) => net / nets.stride,
            );
            expect(own, "the order is kept").toEqual(order.filter((n) => own.includes(n)));
            const window = {};
            boundWindow(chip, shop.windows, tiling, own[0] * nets.stride, window);
            for (const { x0, y0, x1, y1, state } of own.map((n) => boxes[n])) {
              const spare = [
                Math.max(0, x0 - MARGIN) - window.x0,
                Math.max(0, y0 - MARGIN) - window.y0,
                window.x1 - x1 - MARGIN,
                window.y1 - y1 - MARGIN,
              ];
              expect(Math.min(...spare)).toBeGreaterThanOrEqual(0);
              if (state === ROAMS) expect(tiling).toBe(tilings - 1);
              // The four tilings of a size overlap by half, so a small net needs no large window.
              else if (
                Math.max(x1 - x0, y1 - y0) + 2 * (MARGIN + shop.windows.border[0]) <
                1 << (shop.windows.shift[0] - 1)
              )
                expect(tiling).toBeLessThan(4);
            }
            dealt.push(...own);
            used.add(tiling);
            return window;
          });
          const gaps = windows.flatMap((a, i) =>
            windows.slice(0, i).map((b) => Math.max(a.x0 - b.x1, b.x0 - a.x1, a.y0 - b.y1, b.y0 - a.y1)),
          );
          expect(Math.min(...gaps)).toBeGreaterThan(2 * shop.windows.border[0]);
        }
        expect(dealt.sort((a, b) => a - b)).toEqual(range(NETS));
      },
    );
    expect(used.size).toBe(tilings);
  },
);

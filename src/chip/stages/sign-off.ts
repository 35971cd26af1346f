// Draws the wiring, cures its antennas, and has the checker confirm it. The grid models the rules closely, but not every
// shape that a pin, a stub and a via can make together. So what the checker faults is forbidden and routed again. Each
// round forbids something for good, so the rounds end.
import { Checker } from "../../check/checker.js";
import type { Shape } from "../../model/geometry.js";
import { noWiring, type Wiring } from "../../model/wiring.js";
import { hasEndRules } from "../grid/pads.js";
import { isScreened, screenedItems } from "../memory/layout.js";
import { drawWiring, redrawWiring } from "../output/wiring.js";
import type { Routing } from "../routing.js";
import { repair } from "./4-repair.js";
import { Blame, placeOf } from "./blame.js";
import { Jumpers } from "./jumpers.js";

const MOST_FAULTS = 20_000;

/** Not on a gate array, where the grid is the rules. */
function needsCheck({ grid, pins, chip }: Routing): boolean {
  const isFresh = grid.design.wiring.first.at(-1) === 0;
  const hasClasses = chip.classes.weight.length > chip.levelCount;
  const isSimple = grid.limits.every(
    ({ minStep, minHole, multiCutWidth, endGap, stackSpacing, oneWay }) =>
      minStep + minHole + multiCutWidth + endGap + stackSpacing === 0 && !oneWay,
  );
  return !isFresh || hasClasses || !isSimple || !pins.isPlain || grid.levels.some((level) => level.isIntricate);
}

/** A check that is cut short saves no wire. It grows with the pins and the wire as two earlier stages do, and rules on line ends double it. */
export function secondsToCheck(routing: Routing): number {
  const { clock, grid } = routing;
  if (!needsCheck(routing)) return 0;
  const seconds = clock.secondsOf("pin access") + clock.secondsOf("channel routing") + clock.secondsOf("line search");
  return grid.levels.some(hasEndRules) ? 2 * seconds : seconds;
}

/** Starts on what the checker makes of the cells, for `SignOffOptions.checker`. The other threads go on routing meanwhile. */
export function prepareChecker(routing: Routing): Checker | undefined {
  if (!needsCheck(routing)) return undefined;
  const { design } = routing.grid;
  const checker = new Checker(design, noWiring(design.nets.count), MOST_FAULTS, routing.engine);
  const { pool, work } = routing;
  pool.meanwhile(routing.tuning.searchesLines ? "probeTask" : "routeRowsTask", () =>
    isScreened(work) ? checker.prepareScreening(pool, screenedItems(work)) : checker.prepare(),
  );
  return checker;
}

export interface SignedOff {
  /** The new wiring alone. */
  wiring: Wiring;
  /** Per net: 1 if it is known to keep the antenna limits. */
  isAntennaClear?: Uint8Array;
}

export interface SignOffOptions {
  antenna?: boolean;
  /** One that has seen this chip before. */
  checker?: Checker;
}

class OutOfTime extends Error {}

/** Gives nothing if the time runs out before the wiring is known to be legal. */
export function signOff(routing: Routing, options: SignOffOptions): Promise<SignedOff | undefined> {
  return drawAndCheck(routing, options).catch((error) => {
    if (error instanceof OutOfTime) return undefined;
    throw error;
  });
}

async function drawAndCheck(routing: Routing, options: SignOffOptions): Promise<SignedOff> {
  const { grid, work, engine, pool } = routing;
  const { design } = grid;
  const wiring = await drawWiring(routing);
  const few = work.region && [...new Set(work.net)];
  const jumpers = options.antenna === false ? undefined : new Jumpers(routing);
  const result = { wiring, isAntennaClear: jumpers?.isClear };
  let changed = few;
  /** Returns the metal that came or went. */
  const mend = async (): Promise<Shape[]> => {
    await repair(routing);
    const { nets, shapes } = await redrawWiring(routing, wiring);
    jumpers?.forget(nets);
    changed = nets;
    return shapes;
  };
  while (await jumpers?.ask(wiring, changed)) await mend();
  if (!needsCheck(routing)) return result;

  const blame = new Blame(routing);
  const checker = new Checker(design, wiring, MOST_FAULTS, engine, options.checker);
  checker.onStep = () => {
    if (!routing.clock.canSpare(0)) throw new OutOfTime();
  };
  const checkAll = (round: number) => {
    if (few) return checker.faultsOfNets(few);
    return round === 0 && isScreened(work) ? checker.screenedFaults(pool) : checker.faults();
  };
  let places: Shape[] | undefined;
  for (let round = 0; ; round++) {
    await pool.breathe();
    const found = places ? checker.faultsNear(places) : await checkAll(round);
    const isBlamed = blame.settle(found);
    const wantsJumpers = round > 0 && (await jumpers?.ask(wiring, changed));
    if (!isBlamed && !wantsJumpers) return result;
    const faults = found.filter(({ kind }) => kind !== "open");
    const moved = await mend();
    // After a verdict that listed every fault, one can only be where it was, or where the wiring has changed.
    places = faults.length < MOST_FAULTS ? [...moved, ...faults.map((fault) => placeOf(design, fault))] : undefined;
  }
}

// Stage 4: maze search with rip-up, for what the rows have left in conflict or unfinished.
import {
  type Chip,
  INTRUDES,
  isHeldInConflict,
  LACKS_PINS,
  LEAST_MARGIN,
  LEFT_OUT,
  markConflicts,
  PITCH,
  ROAMS,
  release,
  SUSPECT,
  startMarkers,
  UNFINISHED,
} from "../../kernels/chip.js";
import {
  inWindows,
  netsFoundBy,
  netsWith,
  type Routing,
  type Setback,
  shortestFirst,
  terminalCount,
} from "../routing.js";
import { ALWAYS_FEW, Convergence } from "./convergence.js";
import { widenAccess, widenWalledPins } from "./second-access.js";

/** What sharing a node costs, in pitches: at first, more with each pass, and at most. */
const FIRST_SHARING = 20;
const SHARING_STEP = 4;
const MOST_SHARING = 48;
const HISTORY_COST = 24 * PITCH;
/** From this pass on, the pins of nets that are left out give way. */
const YIELDING_PASS = 8;
/** From then on, the pins that are still fought over get more access after each so many. */
const WIDENING_PASSES = 6;
/** To take up a net of so many pins costs more than all others do, so it moves only once in so many passes. */
const HUGE_NET = 2000;
const HUGE_NET_PASSES = 8;
/** Of the nets in lasting conflict, this share is put aside at once. */
const PUT_ASIDE = 0.15;
/** A search of the whole die is dear, so at most this share of the nets gets one. */
const FAR_SEARCHES = 0.001;

/**
 * Has repair's first pass look at the nets whose conflicts may be no hotspots. The rows and line search do not see in full
 * how high a stack of vias grows, nor that a cut makes a crowd of two that were there before.
 */
export function suspectUnseen({ chip, plainNets, classedNets }: Routing): void {
  for (const net of classedNets) chip.nets.state[net] |= SUSPECT;
  if (chip.viaStack !== 0 || chip.levels.crowdSpacing.some(Boolean))
    for (const net of plainNets) chip.nets.state[net] |= SUSPECT;
}

/** A short net is quicker to move, and may spare a long one the trouble. */
async function troubledNets(routing: Routing): Promise<Int32Array> {
  return shortestFirst(routing, await netsFoundBy(routing, "findConflictsTask"));
}

/** A net that moved on at once would never let the one that it has run into find another way. */
function takingTurns({ chip }: Routing, troubled: Int32Array, pass: number): Int32Array {
  const { state } = chip.nets;
  const waits = (net: number): boolean =>
    (state[net] & (INTRUDES | UNFINISHED)) === INTRUDES ||
    (terminalCount(chip, net) > HUGE_NET && pass % HUGE_NET_PASSES !== 0);
  const others = troubled.filter((net) => !waits(net));
  for (const net of troubled) state[net] &= ~INTRUDES;
  return others.length > 0 ? others : troubled;
}

/** The nets to be routed come first: they get the nodes that they could not do without. */
function yieldReservations(chip: Chip, onePinNets: Int32Array): void {
  for (const net of onePinNets) {
    const terminal = chip.nets.firstTerminal[net];
    if (isHeldInConflict(chip, terminal)) release(chip, terminal);
  }
}

/** Takes up the whole of a net, and notes why. Without a place, that of its first conflict stands in. */
export function giveUp(routing: Routing, net: number, setback: Pick<Setback, "cause"> & Partial<Setback>): void {
  const { chip, shop, kernels, setbacks } = routing;
  const { markers } = shop.mender;
  startMarkers(markers, 0);
  markConflicts(chip, markers, net);
  const terminal = Math.max(chip.nets.stranded[net], chip.nets.firstTerminal[net]);
  const [x, y] =
    markers.count > 0 ? [markers.x0[0], markers.y0[0]] : [chip.terminals.x[terminal], chip.terminals.y[terminal]];
  setbacks.set(net, { x, y, ...setback });
  kernels.abandon(chip, net);
}

/** Lets nets share nodes at a cost that rises, until none does. Returns the nets that were put aside for that. */
export async function negotiate(routing: Routing, mostPasses = Infinity): Promise<number[]> {
  const { chip, tuning, clock } = routing;
  const aside: number[] = [];
  let nets = await troubledNets(routing);
  let onePinNets: Int32Array = new Int32Array(0);
  const convergence = new Convergence(routing.nets, nets.length);
  for (let pass = 0; nets.length > 0 && pass < mostPasses && !clock.isLate; pass++) {
    const sharing = Math.min(MOST_SHARING, FIRST_SHARING + SHARING_STEP * pass) * PITCH;
    chip.gcells.room.fill(0);
    await inWindows(
      routing,
      { nets: takingTurns(routing, nets, pass), margin: LEAST_MARGIN },
      "repairTask",
      sharing,
      HISTORY_COST,
      tuning.mazeWeight,
      tuning.mostMazeWeight,
    );
    widenWalledPins(routing, nets);
    if (pass === YIELDING_PASS)
      onePinNets = netsWith(routing, LEFT_OUT | LACKS_PINS).filter((net) => terminalCount(chip, net) === 1);
    yieldReservations(chip, onePinNets);
    if (pass > YIELDING_PASS && pass % WIDENING_PASSES === 0 && !convergence.isCrowded)
      widenAccess(routing, await troubledNets(routing));
    nets = await troubledNets(routing);
    convergence.notePass(nets.length);
    if (mostPasses === Infinity) clock.progress(convergence.done);
    if (!convergence.hasStalled) continue;
    // The longest take the room of the most others.
    for (const net of nets.subarray(Math.floor(nets.length * (1 - PUT_ASIDE)))) {
      giveUp(routing, net, { cause: "congestion" });
      aside.push(net);
    }
    nets = await troubledNets(routing);
    convergence.notePutAside(nets.length);
  }
  return aside;
}

/** Gives the nets that were put aside what room is left: nearby, and anywhere on the die if few are left then. */
async function useRoomLeft(routing: Routing, aside: Int32Array): Promise<void> {
  if (aside.length === 0) return;
  const { chip, tuning, setbacks } = routing;
  const { state, stranded } = chip.nets;
  const separate = (nets: Int32Array, bits: number): Promise<void> => {
    for (const net of nets) state[net] |= bits;
    chip.gcells.room.fill(0);
    return inWindows(routing, { nets, margin: LEAST_MARGIN }, "separateTask", tuning.mazeWeight, bits & ROAMS);
  };
  await separate(aside, UNFINISHED);
  const left = aside.filter((net) => stranded[net] >= 0);
  if (left.length <= Math.max(ALWAYS_FEW, FAR_SEARCHES * routing.nets)) await separate(left, UNFINISHED | ROAMS);
  for (const net of aside) if (stranded[net] < 0) setbacks.delete(net);
}

export async function repair(routing: Routing): Promise<void> {
  const { chip, clock, setbacks } = routing;
  await useRoomLeft(routing, shortestFirst(routing, Int32Array.from(await negotiate(routing))));
  for (const net of (await troubledNets(routing)).reverse()) {
    // Taking up one net of a conflict may have settled the other.
    startMarkers(routing.shop.mender.markers, 0);
    markConflicts(chip, routing.shop.mender.markers, net);
    if (routing.shop.mender.markers.count === 0 && (chip.nets.state[net] & UNFINISHED) === 0)
      chip.nets.state[net] |= SUSPECT;
    else giveUp(routing, net, setbacks.get(net) ?? { cause: clock.isLate ? "time-limit" : "congestion" });
  }
}

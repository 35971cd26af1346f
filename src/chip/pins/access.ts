// Finds the ways into a group of pins, such as a cell's, so that any of them can be used at the same time.

import { BY_VIA, LAYER_BITS, SPILLS_NEXT_TRACK, SPILLS_PREVIOUS_TRACK } from "../../../assembly/chip/terminals.js";
import { type Shape, touches } from "../../model/geometry.js";
import { findSpots, type Spot, viaOffGrid, viaOnGrid } from "./pin-vias.js";
import { findStubs } from "./stubs.js";
import { isClear, type Site, type Way } from "./way.js";

/** Vias that stick out take room from others, so a pin gets them only up to this many ways. */
const ENOUGH = 4;
const FEW = 2;
const MOST_WAYS = 256;

interface Pin {
  site: Site;
  ways: Way[];
  reserved: Shape[];
  /** The spots still to be tried, and all that were last found. */
  spots: Spot[];
  found: { pitches: number; spots: Spot[] };
  /** In the open, stubs are all that a pin needs. */
  stubs: Way[];
}

type Finder = (site: Site, spot: Spot) => Way | undefined;

function hasWayAt({ ways }: Pin, { level, x, y }: Spot): boolean {
  return ways.some((way) => way.x === x && way.y === y && (way.head & LAYER_BITS) === level);
}

/** A pin amid cells needs ways up. */
function usefulWays({ site, ways }: Pin): number {
  return site.amidCells ? ways.filter(({ head }) => head & BY_VIA).length : ways.length;
}

/** Gives a pin the next way that `find` comes up with. Returns false when there is none left. */
function addWay(pins: Pin[], pin: Pin, find: Finder): boolean {
  for (let spot = pin.spots.shift(); spot; spot = pin.spots.shift()) {
    const way = hasWayAt(pin, spot) ? undefined : find(pin.site, spot);
    const suitsOthers = (shape: Shape): boolean =>
      pin.reserved.every((other) => touches(shape, other) || isClear(pin.site.grid, shape, [other]));
    if (!way?.reserved.every(suitsOthers)) continue;
    pin.ways.push(way);
    pin.reserved.push(...way.reserved);
    for (const other of pins) if (other !== pin) other.site.others.push(...way.reserved);
    return true;
  }
  return false;
}

/** Deals out ways from the spots within `pitches`, in rounds and the poorest pin first, until each has `enough`. */
function dealWays(pins: Pin[], enough: number, pitches: number, find: Finder): void {
  const isPoor = (pin: Pin): boolean => usefulWays(pin) < enough;
  let waiting = pins.filter((pin) => isPoor(pin) && pin.stubs.length === 0);
  for (const pin of waiting) {
    if (pin.found.pitches !== pitches) pin.found = { pitches, spots: findSpots(pin.site, pitches) };
    pin.spots = pin.found.spots.slice();
  }
  while (waiting.length > 0) {
    const pin = waiting.reduce((poorest, other) => (usefulWays(other) < usefulWays(poorest) ? other : poorest));
    if (!addWay(pins, pin, find) || !isPoor(pin)) waiting = waiting.filter((other) => other !== pin);
  }
}

const inside: Finder = (site, spot) => viaOnGrid(site, spot, false);
const stickingOut: Finder = (site, spot) => viaOnGrid(site, spot, true);
const onTrack: Finder = (site, spot) => {
  const way = viaOffGrid(site, spot);
  return way && (way.head & (SPILLS_NEXT_TRACK | SPILLS_PREVIOUS_TRACK)) === 0 ? way : undefined;
};

/** Per site, its ways. Each site's `others` grows by what the others reserve. */
export function findWays(sites: Site[], isRail = false): Way[][] {
  // A rail is open all along, so it needs few ways at any one spot.
  const enough = isRail ? FEW : ENOUGH;
  const pins = sites.map(
    (site): Pin => ({
      site,
      ways: [],
      reserved: [],
      spots: findSpots(site, 0),
      found: { pitches: -1, spots: [] },
      stubs: site.amidCells ? [] : findStubs(site),
    }),
  );
  for (const pin of pins) while (pin.ways.length < MOST_WAYS && addWay(pins, pin, inside));
  dealWays(pins, Math.min(3, enough), 0.5, stickingOut);
  for (const site of sites) site.bold = true;
  dealWays(pins, FEW, 0.5, stickingOut);
  dealWays(pins, enough, 1, onTrack);
  dealWays(pins, enough, 1, viaOffGrid);
  dealWays(pins, 1, 3, stickingOut);
  return pins.map(({ site, ways, reserved, stubs }) => {
    const isFinal = stubs.length > 0 && pins.every((pin) => pin.reserved.length === 0);
    return ways.concat(
      (isFinal ? stubs : findStubs({ ...site, others: site.others.concat(reserved) })).slice(0, MOST_WAYS),
    );
  });
}

// Jang and Chang, "An Implementation of Efficient OTC (Over-The-Cell) Channel Router".

import { randomStream } from "../random.js";
import type { ChannelRouter } from "../router.js";
import { assignLeftEdge } from "../trunks/assign.js";
import { channelDensity } from "../trunks/constraints.js";
import { lanesOf } from "../trunks/trunks.js";
import { requireVias } from "./channel-graph.js";
import { breakCycles, constraintsOf } from "./cycle-breaking.js";
import { Placement } from "./placement.js";

/** In overlaps: at the start, a move that adds one is taken about one time in three. */
const HOT = 1;
const COOLING = 0.95;
const REHEAT = 0.3;
/** Moves at one temperature, for each trunk. */
const MOVES = 100;
/** After so many temperatures without a new best, the search is in a local minimum. */
const PATIENCE = 25;
/** A local minimum that outlasts so many reheats is a deep one, and the channel gets another track. */
const REHEATS = 2;

/**
 * Breaks cycles with doglegs, then anneals the tracks of the two-terminal trunks, starting from the narrowest channel
 * that the density allows. When stuck it reheats, and when that fails it adds a track. By default: an `hv` channel.
 * Given over-cell tracks, trunks may also lie over the cells, on M3 with vias to M2. Use it to study annealing, or
 * where other seeds are worth a try.
 */
export const anneal: ChannelRouter = {
  name: "anneal",
  method: "Jang and Chang: cycle breaking, then annealing with reheats",
  layers: ["hv", "hvh"],
  overCell: { tracks: [5, 5], optional: true, vias: true },
  route(channel, context) {
    const { model } = context;
    requireVias("anneal", model);
    const parts = breakCycles(channel, context);
    const lanes = lanesOf(model.layers);
    const density = channelDensity(channel, context);
    const overCell = Math.min(model.overCell[0] ?? 0, density);
    const random = randomStream(context.seed);
    // Without cycles, left-edge always has an answer, so the search need not try a channel as wide as that.
    const slots = assignLeftEdge(parts.trunks, constraintsOf(parts), lanes, context);
    const widest = slots.reduce((most, slot) => Math.max(most, Math.floor(slot / lanes) + 1), 0);
    for (let tracks = Math.max(Math.ceil((density - 2 * overCell) / lanes), 0); tracks < widest; tracks++) {
      const placement = new Placement(parts, model.layers, tracks, overCell);
      if (search(placement, random)) return placement.layout(channel.names);
    }
    const placement = new Placement(parts, model.layers, widest, 0);
    for (const [trunk, slot] of slots.entries()) placement.move(trunk, slot);
    return placement.layout(channel.names);
  },
};

/** Anneals until no wires overlap, or until reheating stops helping. */
function search(placement: Placement, random: () => number): boolean {
  const trunks = placement.laneOf.length;
  const pick = (count: number) => Math.floor(random() * count);
  for (let trunk = 0; trunk < trunks; trunk++) {
    const lanes = [...placement.lanes.keys()].filter((lane) => placement.allows(trunk, lane));
    if (lanes.length === 0) return false;
    placement.move(trunk, lanes[pick(lanes.length)]);
  }
  const step = (temperature: number) => {
    const trunk = pick(trunks);
    const [from, to] = [placement.laneOf[trunk], pick(placement.lanes.length)];
    const other = random() < 0.5 ? placement.rivalOn(trunk, to, random()) : -1;
    if (!placement.allows(trunk, to) || (other >= 0 && !placement.allows(other, from))) return;
    const change = placement.move(trunk, to) + (other < 0 ? 0 : placement.move(other, from));
    if (change <= 0 || random() < Math.exp(-change / temperature)) return;
    if (other >= 0) placement.move(other, to);
    placement.move(trunk, from);
  };
  let temperature = HOT;
  let fewest = Infinity;
  for (let stale = 0; stale < PATIENCE * (REHEATS + 1); ) {
    for (let move = 0; move < MOVES * trunks && placement.overlaps > 0; move++) step(temperature);
    if (placement.overlaps === 0) return true;
    stale = placement.overlaps < fewest ? 0 : stale + 1;
    fewest = Math.min(fewest, placement.overlaps);
    temperature = stale > 0 && stale % PATIENCE === 0 ? temperature + REHEAT : temperature * COOLING;
  }
  return false;
}

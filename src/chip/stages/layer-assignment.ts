// Shares the levels out by length. Left to themselves, long connections would take the lowest tracks, which cost the
// fewest vias, and leave none for the pins and the short connections that have no other.
import { IMPOSSIBLE, LENGTH_STEP, LENGTH_STEPS, PITCH } from "../../kernels/chip.js";
import { toPosition } from "../grid/grid.js";
import type { Routing } from "../routing.js";

/** What a pin takes of the lowest level, beyond the wire to it. */
const PIN_LENGTH = 3 * PITCH;
/** A connection climbs a level only if it is so many times as long as a via costs. */
const VIAS_PER_LEVEL = 4;

/** The wire of the connections of each length, and the area that has pins. */
function survey({ chip, kernels, nets, pool }: Routing): { wire: Float64Array; area: number } {
  const { gcells } = chip;
  const { heap } = pool.assigned;
  return heap.scope(() => {
    const [pitches, hasPins] = [heap.ints(LENGTH_STEPS), heap.ints(gcells.wide * gcells.high)];
    const area = kernels.surveyConnections(chip, nets * chip.nets.stride, pitches, hasPins) * 4 ** gcells.shift;
    return { wire: Float64Array.from(pitches, (sum) => sum * PITCH), area };
  });
}

/** Fills each pair of levels in turn, shortest connections first. Gives the length at which each pair starts, if all fit. */
function fillLevels(wire: Float64Array, room: number[]): number[] | undefined {
  const starts = [0];
  for (let step = 0; step < LENGTH_STEPS; step++) {
    for (let left = wire[step] / 2; left > 0; ) {
      const floor = starts.length - 1;
      if (floor + 1 === room.length) return undefined;
      const taken = Math.max(0, Math.min(left, room[floor], room[floor + 1]));
      room[floor] -= taken;
      room[floor + 1] -= taken;
      left -= taken;
      if (left > 0) starts.push(step * LENGTH_STEP);
    }
  }
  return starts;
}

/** Sets `Levels.floorFrom`. */
export function assignLayers(routing: Routing): void {
  const { grid, chip, work } = routing;
  const { wire, area } = survey(routing);
  const lowest = grid.levels.findIndex(({ inRange }) => inRange);
  const levels = grid.levels.filter(({ inRange }) => inRange);
  const roomAt = (load: number): number[] =>
    levels.map(
      ({ pitch }, i) => (load * area) / toPosition(grid, pitch) - (i === 0 ? PIN_LENGTH * work.ends.length : 0),
    );
  let starts: number[] | undefined;
  for (let load = routing.tuning.comfortableLoad; !starts && load < 1; load *= 1.1)
    starts = fillLevels(wire, roomAt(load));
  chip.levels.floorFrom.fill(IMPOSSIBLE);
  starts?.forEach((start, i) => {
    if (i > 0) chip.levels.floorFrom[lowest + i] = Math.max(start, i * VIAS_PER_LEVEL * chip.viaCost);
  });
}

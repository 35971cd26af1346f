// Looks over all nets for the driver. Each list goes to `Schedule.windowOf`, and its length is returned or in `Schedule.found`.

import { abs, atomicAdd, divide, fillInts, highestBit, Ints, i32, min, pick } from "../arrays.js";
import { accumulate } from "../lists.js";
import { Chip, IN_CONFLICT, PITCH, UNFINISHED } from "./chip.js";

export const LENGTH_STEP: i32 = 4 * PITCH;
export const LENGTH_STEPS: i32 = 1024;
/** `Schedule.jobs` has room for so many. */
export const SPAN_SIZES: i32 = 33;

/** This one goes to `Schedule.nets`. */
export function listAllNets(chip: Chip, netsEnd: i32): void {
  for (let net = 0, count = 0; net < netsEnd; net += chip.nets.stride) chip.schedule.nets[count++] = net;
}

export function listStrandedNets(chip: Chip, netsEnd: i32): i32 {
  let count = 0;
  for (let net = 0; net < netsEnd; net += chip.nets.stride)
    if (chip.nets.stranded[net] >= 0) chip.schedule.windowOf[count++] = net;
  return count;
}

/** The first `count` of `Schedule.nets`, by the lengths of their spanning trees to within a factor of two. */
export function sortBySpan(chip: Chip, count: i32): i32 {
  const nets = chip.schedule.nets;
  const starts = chip.schedule.jobs;
  fillInts(starts, 0, SPAN_SIZES);
  for (let i = 0; i < count; i++) starts[highestBit(chip.nets.span[nets[i]]) + 2] += 1;
  accumulate(starts, SPAN_SIZES);
  for (let i = 0; i < count; i++) {
    const size = highestBit(chip.nets.span[nets[i]]) + 1;
    chip.schedule.windowOf[starts[size]] = nets[i];
    starts[size] += 1;
  }
  return count;
}

/** The nets that have any of the state `bits`. */
export function listNetsWith(chip: Chip, netsEnd: i32, bits: i32): i32 {
  let count = 0;
  for (let net = 0; net < netsEnd; net += chip.nets.stride)
    if ((chip.nets.state[net] & bits) !== 0) chip.schedule.windowOf[count++] = net;
  return count;
}

/** The nets with more than one terminal: those that have a class of their own if `isClassed` is 1, and else the others. */
export function listNetsToJoin(chip: Chip, netsEnd: i32, isClassed: i32): i32 {
  const nets = chip.nets;
  let count = 0;
  for (let net = 0; net < netsEnd; net += nets.stride)
    if (
      nets.endTerminal[net] - nets.firstTerminal[net] > chip.terminals.stride &&
      pick(nets.wireClass[net] !== 0, 1, 0) === isClassed
    )
      chip.schedule.windowOf[count++] = net;
  return count;
}

/** Adds each connection's length, in pitches, to its step of `wire`. Sets `hasPins` for the gcells that one starts in, and returns how many they are. */
export function surveyConnections(chip: Chip, netsEnd: i32, wire: Ints, hasPins: Ints): i32 {
  const terminals = chip.terminals;
  let count = 0;
  const gcells = chip.gcells;
  for (let net = 0; net < netsEnd; net += chip.nets.stride) {
    for (
      let pin = chip.nets.firstTerminal[net] + terminals.stride;
      pin < chip.nets.endTerminal[net];
      pin += terminals.stride
    ) {
      const parent = terminals.parent[pin];
      const length = abs(terminals.x[pin] - terminals.x[parent]) + abs(terminals.y[pin] - terminals.y[parent]);
      const step = min(LENGTH_STEPS - 1, divide(length, LENGTH_STEP));
      wire[step] = min(1 << 30, wire[step] + divide(length + (PITCH >> 1), PITCH));
      const gcell = (terminals.y[pin] >> gcells.shift) * gcells.wide + (terminals.x[pin] >> gcells.shift);
      count += 1 - hasPins[gcell];
      hasPins[gcell] = 1;
    }
  }
  return count;
}

/** For a task, whose threads all add to one list. @inline */
export function listIfTroubled(chip: Chip, net: i32): void {
  if ((chip.nets.state[net] & (IN_CONFLICT | UNFINISHED)) !== 0)
    chip.schedule.windowOf[atomicAdd(chip.schedule.found, 0, 1)] = net;
}

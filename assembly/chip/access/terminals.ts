// Makes the nets and their terminals from the worklist, with the access that has been found for their pins.
import { atomicAdd, i32 } from "../../arrays.js";
import { Chip, LEFT_OUT } from "../chip.js";
import { Study } from "./study.js";

/** `access` is a row of `Catalogue.pins`. @inline */
export function assignAccess(chip: Chip, study: Study, terminal: i32, access: i32, xOrigins: i32, yOrigins: i32): void {
  const terminals = chip.terminals;
  terminals.firstGroup[terminal] = study.catalogue.pins.firstGroup[access];
  terminals.openGroups[terminal] = ~(-1 << study.catalogue.pins.groups[access]);
  terminals.xOrigins[terminal] = xOrigins;
  terminals.yOrigins[terminal] = yOrigins;
}

/** The standard cell in play that has the pin at a place of the worklist, or -1. @inline */
function cellAt(study: Study, place: i32): i32 {
  const end = study.jobs.ends[place];
  return end >= 0 && study.components.isInPlay[study.jobs.component[end]] !== 0 ? study.jobs.component[end] : -1;
}

/** Fills in a job's net. Its terminals come in the worklist's order, and those of standard cells get their access. */
export function startNet(chip: Chip, study: Study, job: i32): void {
  const jobs = study.jobs;
  const nets = chip.nets;
  const instances = study.obstacles.instances;
  const net = job * nets.stride;
  nets.firstTerminal[net] = jobs.first[job] * chip.terminals.stride;
  nets.endTerminal[net] = jobs.first[job + 1] * chip.terminals.stride;
  nets.state[net] = jobs.leftOut[jobs.net[job]] * LEFT_OUT;
  nets.wireClass[net] = jobs.classOfNet[jobs.net[job]] * chip.levelCount;
  for (let place = jobs.first[job]; place < jobs.first[job + 1]; place++) {
    const terminal = place * chip.terminals.stride;
    const instance = cellAt(study, place) * instances.stride;
    chip.terminals.identity[terminal] = place;
    if (instance < 0) continue;
    const access =
      study.obstacles.uniques.firstPin[instances.unique[instance]] +
      jobs.pin[jobs.ends[place]] * study.catalogue.pins.stride;
    assignAccess(chip, study, terminal, access, instances.xOrigins[instance], instances.yOrigins[instance]);
    if (chip.terminals.openGroups[terminal] === 0) study.lone[atomicAdd(study.lone, 0, 1) + 1] = place;
  }
}

/** Adds to `Study.lone` those of the places `first..end` that have no standard cell's pin. */
export function listLonePins(study: Study, first: i32, end: i32): void {
  for (let place = first; place < end; place++)
    if (cellAt(study, place) < 0) study.lone[atomicAdd(study.lone, 0, 1) + 1] = place;
}

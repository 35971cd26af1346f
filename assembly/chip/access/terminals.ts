// Gives the terminals the access that has been found for their pins.
import { Ints, i32 } from "../../arrays.js";
import { Chip } from "../chip.js";
import { Study } from "./study.js";

/** `access` is a row of `Catalogue.pins`. @inline */
export function assignAccess(chip: Chip, study: Study, terminal: i32, access: i32, xOrigins: i32, yOrigins: i32): void {
  const terminals = chip.terminals;
  terminals.firstGroup[terminal] = study.catalogue.pins.firstGroup[access];
  terminals.openGroups[terminal] = ~(-1 << study.catalogue.pins.groups[access]);
  terminals.xOrigins[terminal] = xOrigins;
  terminals.yOrigins[terminal] = yOrigins;
}

/**
 * Gives the terminals `0..count` the access of their cells' pins. By its identity, each has an entry of `ends` in the
 * worklist, which is one of `component` and `pin` unless it is negative. Lists in `lone` those that are left without.
 */
export function assignCellPins(
  chip: Chip,
  study: Study,
  count: i32,
  ends: Ints,
  component: Ints,
  pin: Ints,
  lone: Ints,
): i32 {
  const terminals = chip.terminals;
  const instances = study.obstacles.instances;
  const pins = study.catalogue.pins;
  let left = 0;
  for (let i = 0; i < count; i++) {
    const terminal = i * terminals.stride;
    const end = ends[terminals.identity[terminal]];
    const instance =
      end >= 0 && study.components.isInPlay[component[end]] !== 0 ? component[end] * instances.stride : -1;
    const access = instance < 0 ? -1 : instances.firstPin[instance] + pin[end] * pins.stride;
    if (access < 0 || pins.groups[access] <= 0) lone[left++] = i;
    else assignAccess(chip, study, terminal, access, instances.xOrigins[instance], instances.yOrigins[instance]);
  }
  return left;
}

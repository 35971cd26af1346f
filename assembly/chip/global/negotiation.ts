// The steps of global routing that change the graph, or read it while nothing does.

import { i32, min } from "../../arrays.js";
import { Chip } from "../chip.js";
import { AHEAD, fetchPaths } from "../fetch-ahead.js";
import { EMPTY } from "../pool.js";
import {
  END_TERMINAL,
  FIRST_TERMINAL,
  IN_CONFLICT,
  JOINED,
  netField,
  PATH,
  PROGRESS,
  pinField,
  STALE,
  setPinField,
  setState,
} from "../terminals.js";
import { touchesHotTile } from "../tiles.js";
import { ANCHOR, LOOK, RELEASE, TAKE, visitPath } from "./edges.js";

function hasPath(chip: Chip, terminal: i32): boolean {
  return (pinField(chip, terminal, PROGRESS) & JOINED) === 0 && pinField(chip, terminal, PATH) !== EMPTY;
}

export function findOverflow(chip: Chip, net: i32): void {
  let overflow = false;
  if (touchesHotTile(chip, net)) {
    const end = netField(chip, net, END_TERMINAL);
    for (let terminal = netField(chip, net, FIRST_TERMINAL) + 1; terminal < end && !overflow; terminal++) {
      overflow = hasPath(chip, terminal) && visitPath(chip, pinField(chip, terminal, PATH), LOOK) > 0;
    }
  }
  setState(chip, net, IN_CONFLICT, overflow);
}

/** Takes up the overflowing paths of the nets in `jobs`, and the paths that end on those. Returns how many overflowed. */
export function releaseOverflow(chip: Chip, count: i32): i32 {
  let released = 0;
  for (let job = 0; job < count; job++) {
    const net = chip.jobs[job];
    for (
      let terminal = netField(chip, net, FIRST_TERMINAL) + 1;
      terminal < netField(chip, net, END_TERMINAL);
      terminal++
    ) {
      if (!hasPath(chip, terminal)) continue;
      const path = pinField(chip, terminal, PATH);
      const anchor = chip.pool[path + ANCHOR];
      if (visitPath(chip, path, LOOK) > 0) released++;
      else if (anchor >= 0 || hasPath(chip, ~anchor)) continue;
      visitPath(chip, path, RELEASE);
      setPinField(chip, terminal, PATH, EMPTY);
      setPinField(chip, terminal, PROGRESS, pinField(chip, terminal, PROGRESS) | STALE);
    }
  }
  return released;
}

/** Puts the new paths of the nets in `jobs` on the graph. Returns how many words they take. */
export function takePaths(chip: Chip, count: i32): i32 {
  let words = 0;
  for (let job = 0; job < count; job++) {
    if (job % AHEAD === 0) fetchPaths(chip, job, min(count, job + AHEAD));
    const net = chip.jobs[job];
    for (
      let terminal = netField(chip, net, FIRST_TERMINAL) + 1;
      terminal < netField(chip, net, END_TERMINAL);
      terminal++
    ) {
      const progress = pinField(chip, terminal, PROGRESS);
      if ((progress & STALE) === 0) continue;
      setPinField(chip, terminal, PROGRESS, progress ^ STALE);
      visitPath(chip, pinField(chip, terminal, PATH), TAKE);
      words += 1 + chip.pool[pinField(chip, terminal, PATH)];
    }
  }
  return words;
}

// Lists terminals by row, in the order of their nets: a counting sort, of which each job does a share of the nets.
import { divide, i32, min } from "../arrays.js";
import { Chip } from "./chip.js";
import { highOf } from "./pairs.js";

export const INDEX_SHARES: i32 = 16;

/** `tally` is the share's first word in `RowIndex.tallies`. @inline */
function note(chip: Chip, tally: i32, row: i32, terminal: i32, isFilling: boolean): void {
  const index = chip.rowIndex;
  if (isFilling) index.entries[index.tallies[tally + row]] = terminal;
  index.tallies[tally + row] += 1;
}

/** By each row in which its path turns, ends, or is met by another. A row may list it more than once. @inline */
function notePath(chip: Chip, tally: i32, terminal: i32, isFilling: boolean): void {
  const corners = chip.corners;
  let row = -1;
  for (let at = chip.terminals.path[terminal]; at < chip.terminals.pathEnd[terminal]; at += corners.stride) {
    const next = highOf(corners.place[at]) >> 1;
    if (next !== row) note(chip, tally, next, terminal, isFilling);
    row = next;
  }
  if (row >= 0 && chip.terminals.anchor[terminal] < 0)
    note(chip, tally, row, ~chip.terminals.anchor[terminal], isFilling);
}

/** Counts a share's entries, or fills them in: `byPaths`, or else by the rows of the pins. */
export function noteShare(chip: Chip, share: i32, netCount: i32, byPaths: boolean, isFilling: boolean): void {
  const nets = chip.nets;
  const tally = share * chip.halves;
  const size = divide(netCount, INDEX_SHARES) + 1;
  if (!isFilling) for (let row = 0; row < chip.halves >> 1; row++) chip.rowIndex.tallies[tally + row] = 0;
  for (
    let net = share * size * nets.stride;
    net < min(netCount, (share + 1) * size) * nets.stride;
    net += nets.stride
  ) {
    for (let terminal = nets.firstTerminal[net]; terminal < nets.endTerminal[net]; terminal += chip.terminals.stride) {
      if (byPaths) notePath(chip, tally, terminal, isFilling);
      else note(chip, tally, chip.terminals.row[terminal], terminal, isFilling);
    }
  }
}

/** Turns the counts into the places where the entries go. */
export function sumRowIndex(chip: Chip): void {
  const index = chip.rowIndex;
  let next = 0;
  for (let row = 0; row < chip.halves >> 1; row++) {
    for (let at = row; at < INDEX_SHARES * chip.halves; at += chip.halves) {
      const count = index.tallies[at];
      index.tallies[at] = next;
      next += count;
    }
    index.first[row + 1] = next;
  }
}

// Sorts connections by the rows that they visit, so that each row can be routed on its own.
import { i32, max } from "../arrays.js";
import { Chip, ROW_INDEX } from "./chip.js";
import { pair, xOf, yOf } from "./grid.js";
import { EMPTY, reserve } from "./pool.js";
import { JOINED, PARENT, PATH, PATH_ROWS, PROGRESS, pinField, ROW, ROW_PIECES, setPinField } from "./terminals.js";

const NO_ROWS: i32 = 1;

/** The lowest and the highest row of a connection's global path, as a pair. */
export function rowsOfPath(chip: Chip, terminal: i32): i32 {
  const path = pinField(chip, terminal, PATH);
  if (path === EMPTY || (pinField(chip, terminal, PROGRESS) & JOINED) !== 0) return NO_ROWS;
  return pinField(chip, terminal, PATH_ROWS);
}

function sharedRow(chip: Chip, terminal: i32): i32 {
  const parent = pinField(chip, terminal, PARENT);
  const row = pinField(chip, terminal, ROW);
  return parent >= 0 && pinField(chip, parent, ROW) === row ? pair(row, row) : NO_ROWS;
}

/**
 * Lists for each row the connections whose path visits it, or before there are paths, those with both ends in it.
 * Returns the length of the longest list.
 */
export function indexRows(chip: Chip, terminals: i32, byPath: i32): i32 {
  const pool = chip.pool;
  const rows = chip.halves >> 1;
  const index = reserve(chip, rows + 1) + 1;
  if (index === EMPTY + 1) return 0;
  for (let row = 0; row <= rows; row++) pool[index + row] = 0;
  let total = 0;
  for (let terminal = 0; terminal < terminals; terminal++) {
    const span = byPath !== 0 ? rowsOfPath(chip, terminal) : sharedRow(chip, terminal);
    for (let row = xOf(span); row <= yOf(span); row++) pool[index + row] += 1;
    total += yOf(span) - xOf(span) + 1;
    setPinField(chip, terminal, ROW_PIECES, span);
  }
  const entries = reserve(chip, 2 * total + 1) + 1;
  if (entries === EMPTY + 1) return 0;
  let longest = 0;
  let end = entries;
  for (let row = 0; row <= rows; row++) {
    longest = max(longest, pool[index + row]);
    end += pool[index + row];
    pool[index + row] = end;
  }
  for (let terminal = terminals - 1; terminal >= 0; terminal--) {
    const span = pinField(chip, terminal, ROW_PIECES);
    setPinField(chip, terminal, ROW_PIECES, end - xOf(span));
    for (let row = xOf(span); row <= yOf(span); row++) {
      pool[index + row] -= 1;
      pool[pool[index + row]] = terminal;
      pool[end++] = EMPTY;
    }
  }
  chip.settings[ROW_INDEX] = index;
  return longest;
}

/** Where a row's connections start in the pool. They end where the next row's start. @inline */
export function firstOfRow(chip: Chip, row: i32): i32 {
  return chip.pool[chip.settings[ROW_INDEX] + row];
}

import fc from "fast-check";
import { expect, test } from "vitest";
import { BOARD_WORDS, drawItems, END_JOB, ISSUED, ITEMS, JOBS } from "../../src/kernels/work-items.js";
import { between, forAll } from "./routing.js";

test("work items take each job once, and the last takes no more than its share", () =>
  forAll(fc.tuple(between(1, 400), fc.oneof(between(0, 50), between(0, 5e6))), 200, async ([items, more]) => {
    const jobs = items + more;
    const board = new Int32Array(BOARD_WORDS);
    [board[ISSUED], board[ITEMS], board[JOBS], board[END_JOB]] = [items, items, jobs, jobs];
    const spans = [];
    const kernels = { task: (_, first, end) => spans.push({ first, end }) };
    expect(drawItems({ board, kernels, tasks: ["task"] }, Infinity)).toBe(items);
    expect([...spans.map(({ first }) => first), jobs]).toEqual([0, ...spans.map(({ end }) => end)]);
    expect(spans.every(({ first, end }) => first < end)).toBe(true);
    expect(jobs - spans.at(-1).first).toBeLessThanOrEqual(Math.ceil(jobs / items));
  }));

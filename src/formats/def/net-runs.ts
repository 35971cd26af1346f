import type { KernelMemory } from "../../kernels/memory.js";
import { IntList } from "../text/int-list.js";

/** Tells which net each run of a growing list belongs to. A net may have several runs, in any order. */
export class NetRuns {
  private readonly nets: IntList;
  private readonly starts: IntList;
  private isSorted = true;

  constructor(
    private readonly memory: KernelMemory,
    expected = 0,
  ) {
    this.nets = new IntList(expected, memory);
    this.starts = new IntList(expected, memory);
  }

  /** The rows from `start` on belong to `net`. */
  begin(net: number, start: number): void {
    const { nets, starts } = this;
    if (nets.length > 0 && starts.values[nets.length - 1] === start) starts.length = --nets.length;
    if (nets.length > 0 && nets.values[nets.length - 1] > net) this.isSorted = false;
    nets.push(net);
    starts.push(start);
  }

  /** The same for `count` runs of nets that are past all before. */
  append(nets: Int32Array, starts: Int32Array, count: number): void {
    this.nets.append(nets, count);
    this.starts.append(starts, count);
  }

  /** Visits the runs of a list of `rows` rows. */
  forEach(rows: number, visit: (net: number, start: number, end: number) => void): void {
    const [nets, starts] = [this.nets.toArray(), this.starts.toArray()];
    for (let run = 0; run < nets.length; run++)
      visit(nets[run], starts[run], run + 1 < nets.length ? starts[run + 1] : rows);
  }

  /** Sorts columns by net. Each has `words` words a row. Net n then has the rows `first[n]` up to `first[n + 1]`. */
  group(netCount: number, words: number, ...lists: IntList[]): { first: Int32Array; columns: Int32Array[] } {
    const rows = lists[0].length / words;
    const { kernels, ints } = this.memory;
    const first = ints(netCount + 1);
    kernels.addRuns(first.subarray(1), this.nets.values, this.starts.values, this.nets.length, rows);
    if (rows > 0) kernels.accumulate(first, first.length);
    const columns = lists.map((list) => {
      if (this.isSorted) return list.toArray();
      const { values } = list;
      const sorted = list.memory.ints(list.length);
      const next = first.slice();
      this.forEach(rows, (net, start, end) => {
        const shift = (next[net] - start) * words;
        for (let at = start * words; at < end * words; at++) sorted[at + shift] = values[at];
        next[net] += end - start;
      });
      return sorted;
    });
    return { first, columns };
  }
}

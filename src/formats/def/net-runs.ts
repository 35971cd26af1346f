import { IntList } from "../text/int-list.js";

/** Tells which net each run of a growing list belongs to. A net may have several runs, in any order. */
export class NetRuns {
  private readonly nets = new IntList();
  private readonly starts = new IntList();
  private isSorted = true;

  /** The rows from `start` on belong to `net`. */
  begin(net: number, start: number): void {
    const { nets, starts } = this;
    if (nets.length > 0 && starts.values[nets.length - 1] === start) starts.length = --nets.length;
    if (nets.length > 0 && nets.values[nets.length - 1] > net) this.isSorted = false;
    nets.push(net);
    starts.push(start);
  }

  /** Sorts columns by net. Each has `words` words a row. Net n then has the rows `first[n]` up to `first[n + 1]`. */
  group(netCount: number, words: number, ...lists: IntList[]): { first: Int32Array; columns: Int32Array[] } {
    const nets = this.nets.toArray();
    const starts = this.starts.toArray();
    const endOf = (run: number) => (run + 1 < nets.length ? starts[run + 1] : lists[0].length / words);
    const first = new Int32Array(netCount + 1);
    for (let run = 0; run < nets.length; run++) first[nets[run] + 1] += endOf(run) - starts[run];
    for (let net = 0; net < netCount; net++) first[net + 1] += first[net];
    const columns = lists.map((list) => {
      if (this.isSorted) return list.toArray();
      const sorted = new Int32Array(list.length);
      const next = first.slice();
      nets.forEach((net, run) => {
        sorted.set(list.values.subarray(starts[run] * words, endOf(run) * words), next[net] * words);
        next[net] += endOf(run) - starts[run];
      });
      return sorted;
    });
    return { first, columns };
  }
}

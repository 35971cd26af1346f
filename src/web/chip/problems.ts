import type { CheckReport, Fault } from "../../check/report.js";
import type { Report } from "../../chip/report.js";
import type { Box } from "../../model/geometry.js";
import { counted, figure } from "../wording.js";

/** A row of the list of open nets and faults. */
export interface Problem {
  kind: string;
  /** False for a note on the input. */
  isFault: boolean;
  message: string;
  net?: string;
  box: Box;
}

/** The checker's findings. Where the router left a net open, its own account takes their place, as it knows the cause. */
export function listProblems(check: CheckReport, routing: Report | undefined, unitsPerMicron: number) {
  const inUnits = (box: Box): Box => {
    const [x0, y0, x1, y1] = [box.x0, box.y0, box.x1, box.y1].map((microns) => microns * unitsPerMicron);
    return { x0, y0, x1, y1 };
  };
  const found = (isFault: boolean) => (fault: Fault) => {
    const { kind, message, nets, box } = fault;
    return { kind: isFault ? kind : `${kind} in input`, isFault, message, net: nets[0], box: inUnits(box) };
  };
  const opens = (routing?.opens ?? []).map(({ net, message, x, y }) => {
    const box = inUnits({ x0: x, y0: y, x1: x, y1: y });
    return { kind: "open", isFault: true, message: `net ${net}: ${message}`, net, box };
  });
  const explained = new Set(routing?.unrouted);
  const faults = check.faults.filter(({ kind, nets }) => kind !== "open" || !explained.has(nets[0]));
  const all: Problem[] = [...opens, ...faults.map(found(true)), ...check.notes.map(found(false))];
  // A few shorts must not be lost behind hundreds of opens.
  const rank = ({ isFault, kind }: Problem) => (!isFault ? 2 : kind === "open" ? 1 : 0);

  const counts = Object.entries(check.counts).flatMap(([kind, count]) => (count > 0 ? `${figure(count)} ${kind}` : []));
  const notes = Object.values(check.noteCounts).reduce((sum, count) => sum + count);
  const verdict = check.clean ? "Clean: no opens, shorts or rule faults." : `Faults: ${counts.join(", ")}.`;
  return {
    summary: notes > 0 ? `${verdict} ${counted(notes, "note")} on the input.` : verdict,
    problems: all.sort((a, b) => rank(a) - rank(b)),
  };
}

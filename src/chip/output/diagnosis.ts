// Says which nets are open, where and why.
import { LACKS_PINS, LEFT_OUT, PITCH, WALLED } from "../../kernels/chip.js";
import { type Design, nameAt, PORT } from "../../model/design.js";
import type { Shape } from "../../model/geometry.js";
import { terminalShapes } from "../../model/placed.js";
import type { OpenNet } from "../report.js";
import { netsWith, type Routing, type Setback, strandedNets } from "../routing.js";
import { loadAround } from "./advice.js";
import { blockersOf } from "./blockers.js";

/** A conflict this near a pin, where less than this share of the tracks is taken, is over that pin's access. */
const NEAR_PIN = 4 * PITCH;
const ROOMY = 0.5;

function pinName({ nets, ports, components, technology }: Design, terminal: number): string {
  if (terminal < 0) return "its rails";
  const [component, pin] = [nets.component[terminal], nets.pin[terminal]];
  if (component === PORT) return `port ${ports[pin].name}`;
  const cell = technology.cells[components.cell[component]];
  return `pin ${cell.pins[pin].name} of ${nameAt(components.names, component)} (${cell.name})`;
}

/** The metal of an end of the worklist, and its middle in microns. */
function locate({ grid: { design }, work }: Routing, end: number): { shapes: Shape[]; x: number; y: number } {
  const shapes = end < 0 ? work.islands[~end].targets : terminalShapes(design, end);
  const { x0, y0, x1, y1 } = shapes[0] ?? design.die;
  const middle = (sum: number): number => Math.round((500 * sum) / design.unitsPerMicron) / 1000;
  return { shapes, x: middle(x0 + x1), y: middle(y0 + y1) };
}

function describe(routing: Routing, terminal: number, cause: OpenNet["cause"], detail?: string): OpenNet {
  const { grid, work, chip } = routing;
  const { design } = grid;
  const source = work.ends[chip.terminals.identity[terminal]];
  const { shapes, x, y } = locate(routing, source);
  const pin = pinName(design, source < 0 ? work.islands[~source].terminal : source);
  const net = nameAt(design.nets.names, work.net[chip.terminals.net[terminal] / chip.nets.stride]);
  if (shapes.length === 0) return { net, cause, x, y, message: `${pin} has no shape on a routing layer` };
  const blockers = cause === "unreachable-pin" || cause === "blocked" ? blockersOf(routing, shapes).join(", ") : "";
  const why = {
    "unreachable-pin": `cannot be reached: ${blockers ? `it is blocked by ${blockers}` : "no track passes near it"}`,
    blocked: `is walled off from the rest of the net${blockers && ` by ${blockers}`}`,
    "pin-access": "is open: each way into it is needed for a pin beside it",
    rule: `is open: its only wiring breaks a rule, on ${detail}`,
    congestion: "is open: other nets fill the tracks that lead to it",
    "time-limit": "is open: the time limit ran out",
  };
  return {
    net,
    cause,
    x,
    y,
    message: `${pin} on ${design.technology.layers[shapes[0].layer].name} at (${x}, ${y}) um ${why[cause]}`,
  };
}

/** Call it once the trees have grown. */
export function unreachablePins(routing: Routing): OpenNet[] {
  const { chip, work } = routing;
  const { nets, terminals } = chip;
  const opens: OpenNet[] = [];
  for (const net of netsWith(routing, LACKS_PINS)) {
    const end = nets.state[net] & LEFT_OUT ? 0 : work.first[net / nets.stride + 1] * terminals.stride;
    for (let terminal = nets.endTerminal[net]; terminal < end; terminal += terminals.stride)
      opens.push(describe(routing, terminal, "unreachable-pin"));
  }
  return opens;
}

/** Every net that was to be routed, for a run that ends with no wiring. */
export function lateNets(routing: Routing): OpenNet[] {
  const { grid, work } = routing;
  const opens: OpenNet[] = [];
  for (let job = 0; job < routing.nets; job++) {
    if (work.first[job + 1] - work.first[job] < 2) continue;
    const net = nameAt(grid.design.nets.names, work.net[job]);
    const { x, y } = locate(routing, work.ends[work.first[job]]);
    opens.push({ net, cause: "time-limit", x, y, message: "the time limit ran out" });
  }
  return opens;
}

/** A setback is told of the pin nearest to it. */
function describeSetback(routing: Routing, net: number, { cause, x, y, detail }: Setback): OpenNet {
  const { nets, terminals } = routing.chip;
  const distance = (terminal: number): number =>
    Math.max(Math.abs(terminals.x[terminal] - x), Math.abs(terminals.y[terminal] - y));
  let nearest = nets.firstTerminal[net];
  for (let terminal = nearest; terminal < nets.endTerminal[net]; terminal += terminals.stride)
    if (distance(terminal) < distance(nearest)) nearest = terminal;
  const isAtPin = cause === "congestion" && distance(nearest) <= NEAR_PIN && loadAround(routing, x, y) < ROOMY;
  return describe(routing, nearest, isAtPin ? "pin-access" : cause, detail);
}

export function strandedPins(routing: Routing): OpenNet[] {
  const { stranded, state } = routing.chip.nets;
  return Array.from(strandedNets(routing), (net) => {
    const setback = routing.setbacks.get(net);
    if (setback) return describeSetback(routing, net, setback);
    return describe(
      routing,
      stranded[net],
      state[net] & WALLED ? "blocked" : routing.clock.isLate ? "time-limit" : "congestion",
    );
  });
}

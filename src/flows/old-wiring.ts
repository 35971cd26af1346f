// Wiring that was in the DEF already: taking it up after a change, and finding its faults.
import { Checker } from "../check/checker.js";
import { DEFAULT_MAX_FAULTS } from "../check/design.js";
import type { Fault } from "../check/report.js";
import type { OpenNet, Report, RouteOptions } from "../chip/report.js";
import { leftOut } from "../chip/worklist/left-out.js";
import type { Chip } from "../formats/def/read.js";
import { takeUp } from "../formats/def/take-up.js";
import { type Design, nameAt } from "../model/design.js";
import { InputError } from "../model/errors.js";
import { grow, touches } from "../model/geometry.js";
import { NetNames } from "../model/net-names.js";
import { hasMetal, wiringShapes } from "../model/placed.js";
import { isUnfed } from "../model/supplies.js";
import { noWiring, type Wiring, wiredNets } from "../model/wiring.js";

export interface RerouteOptions extends Pick<RouteOptions, "only" | "skip" | "engine"> {
  /** Take up the ROUTED wiring of these nets, and route them again. A name may hold the wildcards `*` and `?`. */
  reroute?: string[];
  /** The same for each net whose wiring is open or has a fault. */
  rerouteFaulty?: boolean;
}

export interface Cleared extends Chip {
  /** The nets whose wiring was taken up. */
  rerouted: string[];
  /** Per net, 1 if it is known to be joined. */
  joinedNets?: Uint8Array;
  /** The one that has seen the old wiring. */
  checker?: Checker;
  /** False if all that the chip holds now is known to be right. */
  needsCheck: boolean;
}

const has = ({ first }: Wiring, net: number): boolean => first[net + 1] > first[net];
const ignore = (): void => {};

/** Special wiring under a signal's name counts too. */
function hasSignalWiring({ wiring, specialWiring, nets, supplies }: Design): boolean {
  if (wiring.first[nets.count] > 0) return true;
  return wiredNets(specialWiring).some((net) => net < nets.listed && !supplies.some((supply) => supply.net === net));
}

/** With every open, as many nets may be open by right. */
function checkerOf(design: Design, added: Wiring, { engine }: RerouteOptions): Checker {
  return new Checker(design, added, Math.max(DEFAULT_MAX_FAULTS, design.nets.count), engine);
}

/** Takes up the wiring that the options ask for. A net that `only` or `skip` leaves out keeps its own. */
export function clearOldWiring(given: Chip, options: RerouteOptions): Cleared {
  const { reroute = [], rerouteFaulty } = options;
  const { nets, supplies } = given.design;
  const hasUnfed = supplies.some((supply) => isUnfed(given.design, supply));
  if (reroute.length === 0 && !hasSignalWiring(given.design)) return { ...given, rerouted: [], needsCheck: hasUnfed };
  const names = new NetNames(given.design, nets.count);
  const out = leftOut(given.design, options, ignore);
  const without = (chip: Chip, some: number[]): Chip => takeUp(chip, new Set(some.filter((net) => !out[net])));
  const asked = reroute.flatMap((pattern) => netsToReroute(names, pattern));
  const named = without(given, asked);

  const checker = checkerOf(named.design, noWiring(nets.count), options);
  const faults = hasSignalWiring(named.design) ? checker.faults() : [];
  const culprits = faults.map((fault) => culpritsOf(named.design, names, fault));
  const chip = rerouteFaulty ? without(named, culprits.flat()) : named;
  const { wiring, specialWiring } = chip.design;
  const isWired = (net: number): boolean => has(wiring, net) || (net < nets.listed && has(specialWiring, net));
  const mayLast = ({ kind }: Fault, at: number): boolean =>
    culprits[at].length === 0 || culprits[at].some((net) => isWired(net) && (kind !== "open" || out[net] === 1));
  // Past its limits the checker lists only some of the faults.
  const isPartial = faults.filter(({ kind }) => kind !== "open").length >= DEFAULT_MAX_FAULTS;

  // A net may have been joined through the wire that shorted it.
  const inDoubt = [...faults.flatMap((fault) => netsOf(names, fault)), ...supplies.map(({ net }) => net)];
  const joinedNets = isPartial ? new Uint8Array(nets.count) : tracedNets(chip.design);
  for (const net of inDoubt) joinedNets[net] = 0;
  const count = ({ first }: Wiring, net: number): number => first[net + 1] - first[net];
  const rerouted = [...new Set([...asked, ...culprits.flat()])]
    .filter((net) => count(wiring, net) < count(given.design.wiring, net))
    .sort((a, b) => a - b);
  const needsCheck = hasUnfed || isPartial || faults.some(mayLast);
  return { ...chip, rerouted: rerouted.map((net) => nameAt(nets.names, net)), joinedNets, checker, needsCheck };
}

/** Per net, 1 if it has wiring and the checker would see an open in it, as all its terminals have metal. */
function tracedNets(design: Design): Uint8Array {
  const { count, firstTerminal } = design.nets;
  const { technology, ports } = design;
  const pins = [...technology.cells.flatMap((cell) => cell.pins), ...ports];
  const mayLackMetal = pins.some(({ shapes }) => shapes.length === 0);
  const traced = new Uint8Array(count);
  for (let net = 0; net < count; net++) {
    let terminal = firstTerminal[mayLackMetal ? net : net + 1];
    while (terminal < firstTerminal[net + 1] && hasMetal(design, terminal)) terminal++;
    traced[net] = Number(has(design.wiring, net) && terminal === firstTerminal[net + 1]);
  }
  return traced;
}

function netsToReroute(names: NetNames, pattern: string): number[] {
  const found = names.matching(pattern);
  if (found.length === 0) throw new InputError(`no net to reroute matches ${pattern}`);
  return found;
}

const netsOf = (names: NetNames, { nets }: Fault): number[] => nets.flatMap((name) => names.find(name) ?? []);

/** The nets of a fault that have wiring at its place. A net whose pin alone is touched has done no wrong. */
function culpritsOf(design: Design, names: NetNames, fault: Fault): number[] {
  const { kind, layer, box } = fault;
  const named = netsOf(names, fault);
  if (kind === "open" || named.length < 2) return named;
  const [x0, y0, x1, y1] = [box.x0, box.y0, box.x1, box.y1].map((microns) => microns * design.unitsPerMicron);
  const place = grow({ x0, y0, x1, y1 }, 1);
  const there = named.filter((net) =>
    wiringShapes(design, design.wiring, net)
      .flat()
      .some((shape) => design.technology.layers[shape.layer].name === layer && touches(shape, place)),
  );
  return there.length > 0 ? there : named;
}

type Verdict = Pick<Report, "opens" | "faults" | "advice">;

/** Adds to the router's verdict what it cannot know: the faults of old wiring, and ties that no supply reaches. */
export function judgeOldWiring(
  { design, needsCheck }: Pick<Cleared, "design" | "needsCheck">,
  given: Omit<Verdict, "faults"> & { wiring: Wiring },
  options: RerouteOptions,
): Verdict {
  const mayBeInTheWay = given.opens.length > 0 && design.wiring.items.length > 0;
  const routed = {
    ...given,
    advice: [...(mayBeInTheWay ? ["If old wiring is in the way, --reroute NETS takes it up."] : []), ...given.advice],
  };
  if (!needsCheck) return { ...routed, faults: [] };
  const names = new NetNames(design, design.nets.count);
  const out = leftOut(design, options, ignore);
  const known = new Set(routed.opens.map(({ net }) => net));
  const opens = [...routed.opens];
  const faults: Fault[] = [];
  for (const { netNumbers: _, ...fault } of checkerOf(design, routed.wiring, options).faults()) {
    const net = fault.kind === "open" ? names.find(fault.nets[0]) : undefined;
    if (net === undefined || (out[net] && has(design.wiring, net))) faults.push(fault);
    else if (!out[net] && !known.has(fault.nets[0])) opens.push(asOpenNet(fault));
  }
  const advice = options.rerouteFaulty
    ? "--reroute-faulty does not take up FIXED or special wiring, or that of nets which are left out."
    : "--reroute-faulty takes up the ROUTED wiring of the nets at fault and routes them again; --reroute NETS does so for those that you name.";
  return { opens, faults: faults.slice(0, DEFAULT_MAX_FAULTS), advice: faults.length > 0 ? [advice] : routed.advice };
}

function asOpenNet({ nets: [net], box, message }: Fault): OpenNet {
  return { net, cause: "unreachable-pin", x: (box.x0 + box.x1) / 2, y: (box.y0 + box.y1) / 2, message };
}

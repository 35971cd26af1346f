import type { Fault } from "../check/report.js";
import type { EngineName } from "../kernels/engine.js";
import type { Wiring } from "../model/wiring.js";

/** `fast` saves time and takes more vias, and `high` spends time to cut wire and vias. */
export type Effort = "fast" | "normal" | "high";

export interface Progress {
  /** The name of the stage at work, as in `Report.stages`. */
  stage: string;
  /** How much of that stage is done, from 0 to 1. */
  done: number;
}

export interface RouteOptions {
  /** Default: `wasm`. */
  engine?: EngineName;
  /** Default: all cores, up to 16. The result does not depend on it. */
  threads?: number;
  /** Default: `normal`. */
  effort?: Effort;
  /** Seconds after which routing stops and gives the legal wiring that it has. */
  timeLimit?: number;
  /** The lowest and the highest layer to route on, each by name or by number from 1. */
  layers?: { low?: string | number; high?: string | number };
  /** Route only these nets. A name may hold the wildcards `*` and `?`. */
  only?: string[];
  /** Leave these nets as they are. */
  skip?: string[];
  /** The most vias that may stand on one another. Default: any number. */
  viaStack?: number;
  /** The layers for the trunks of clock nets, given as `layers` is. */
  clockLayers?: { low?: string | number; high?: string | number };
  /** Route these nets first, for low delay and little coupling. Named as for `only`. */
  critical?: string[];
  /** @internal The guides to follow, as each net's `RECT` items. `route` reads them from `followGuides`. */
  guideBoxes?: Wiring;
  /** @internal Per net, 1 if its terminals are known to be joined. */
  joinedNets?: Uint8Array;
  /** False leaves the antenna rules unkept. Default: true. */
  antenna?: boolean;
  /** The name of a diode cell, to be added where an antenna is left. */
  diode?: string;
  /** Give each new via a second cut, wherever that is legal. */
  doubleVias?: boolean;
  /** Also return the global routes, in the ISPD guide format. */
  guides?: boolean;
  onProgress?: (progress: Progress) => void;
  /** Aborting rejects the call with the signal's reason. */
  signal?: AbortSignal;
  /** Gets each warning. Rules that are not enforced and pins that cannot be reached come before routing starts. */
  onWarning?: (warning: string) => void;
}

/** A net that routing could not finish. */
export interface OpenNet {
  net: string;
  cause: "unreachable-pin" | "blocked" | "pin-access" | "rule" | "congestion" | "time-limit";
  /** Where, in microns. */
  x: number;
  y: number;
  /** The place and the cause, in a sentence. */
  message: string;
}

/** A gate that is past an antenna limit on a layer. */
export interface AntennaFault {
  net: string;
  /** The gate, as `u1/A`. */
  pin: string;
  layer: string;
  ratio: number;
  limit: number;
  /** Of the gate, in microns. */
  x: number;
  y: number;
  /** The cause, and where a diode is needed, in a sentence. */
  message: string;
}

export interface AddedDiode {
  name: string;
  cell: string;
  net: string;
  /** The gate that it was added for, as `u1/A`. */
  gate: string;
  /** Of its lower left corner, in microns. */
  x: number;
  y: number;
  /** The fillers that were taken out for it. */
  replaces: string[];
}

export interface Report {
  design: string;
  /** How many nets NETS lists. */
  nets: number;
  /** The names of the nets that were to be routed and are still open. */
  unrouted: string[];
  opens: OpenNet[];
  /** The shorts, opens and rule faults that wiring which was already there leaves in the result, as `check` gives them. */
  faults: Fault[];
  /** The nets whose old wiring was taken up. */
  rerouted: string[];
  /** For an incomplete run: where the chip is crowded, and what would help. */
  advice: string[];
  /** How many nets `only` and `skip` left out. */
  skippedNets: number;
  /** How many nets stage 4 routed or changed. */
  repairedNets: number;
  /** Of all wiring in NETS, old and new. */
  wireMicrons: number;
  vias: number;
  /** With `followGuides`: the share, from 0 to 1, of the guided nets' new wire that lies outside their guides. */
  outsideGuides?: number;
  /** The antenna violations that are left, on the nets that were to be routed. */
  antennas: AntennaFault[];
  diodes: AddedDiode[];
  /** With `doubleVias`: the share, from 0 to 1, of the new vias that have two cuts or more. */
  doubleViaShare?: number;
  stages: { name: string; seconds: number }[];
  engine: EngineName;
  /** How many threads did the work. */
  threads: number;
  effort: Effort;
  warnings: string[];
}

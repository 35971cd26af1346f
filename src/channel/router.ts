import { bindKernels, type EngineName, type Kernels } from "../kernels/engine.js";
import { Heap } from "../kernels/heap.js";
import type { Channel, ChannelLayout, LayerModel, RoutingModel } from "./model.js";

/** The kernels, and the memory that they work in. Take arrays inside `heap.scope`. */
export interface Workspace {
  heap: Heap;
  kernels: Kernels;
}

export interface RouterContext extends Workspace {
  model: RoutingModel;
  seed: number;
  /** In seconds, for the exact search. No other router looks at the clock. */
  timeLimit: number;
  /** Tells the user something about the result. */
  note(text: string): void;
}

export interface ChannelRouter {
  name: string;
  /** The method, in a few words. */
  method: string;
  /** The layer models that the method supports. The first is its paper's. */
  layers: readonly LayerModel[];
  /** Set for a method that can route over the cells. */
  overCell?: {
    /** The paper's tracks on M2 and on M3. Their count is the default number of layers. */
    tracks: readonly number[];
    /** Stays inside the channel unless it is given tracks. */
    optional?: boolean;
    vias?: boolean;
    /** Holds in `hvhv` only. */
    constrainedTerminals?: boolean;
  };
  jogs?: boolean;
  addsColumns?: boolean;
  /** Throws `Unroutable` where the method has no answer. */
  route(channel: Channel, context: RouterContext): ChannelLayout;
}

/** The input is sound, but the chosen method cannot route it. */
export class Unroutable extends Error {
  override readonly name = "Unroutable";
  /** The nets on the cycle of vertical constraints that stopped the method, if one did. */
  readonly cycle?: string[];

  constructor(message: string, cycle?: string[]) {
    super(message);
    this.cycle = cycle;
  }
}

const HEAP_BYTES = 256 << 20;
const workspaces: Partial<Record<EngineName, Workspace>> = {};

/** One workspace for each engine, made on first use. */
export function workspace(engine: EngineName = "wasm"): Workspace {
  if (!workspaces[engine]) {
    const heap = new Heap(HEAP_BYTES);
    workspaces[engine] = { heap, kernels: bindKernels(engine, heap) };
  }
  return workspaces[engine];
}

import { assignLeftEdge } from "../assign.js";
import { requireAcyclic, verticalConstraints } from "../constraints.js";
import { LAYER_MODELS } from "../model.js";
import type { ChannelRouter } from "../router.js";
import { lanesOf, layTrunks, wholeTrunks } from "../trunks.js";

/** Hashimoto and Stevens's method under vertical constraints: one trunk a net, and tracks filled from the top left. */
export const leftEdge: ChannelRouter = {
  name: "left-edge",
  method: "constrained left-edge",
  layers: LAYER_MODELS,
  route(channel, context) {
    const { layers } = context.model;
    const trunks = wholeTrunks(channel);
    const constraints = verticalConstraints(channel, trunks, layers);
    requireAcyclic(channel, trunks, constraints, context);
    return layTrunks(channel, trunks, assignLeftEdge(trunks, constraints, lanesOf(layers), context), layers);
  },
};

import { assignLeftEdge } from "./assign.js";
import { requireAcyclic, verticalConstraints } from "./constraints.js";
import type { Channel, ChannelLayout } from "./model.js";
import type { RouterContext } from "./router.js";
import { doglegTrunks, lanesOf, layTrunks } from "./trunks.js";

/**
 * Routes a channel between its two rows, in as few tracks as it can. It follows the model's `layers`, `jogs` and
 * `addedColumns`. The over-the-cell routers hand it what they leave.
 */
export function routeInside(channel: Channel, context: RouterContext): ChannelLayout {
  const { layers } = context.model;
  const trunks = doglegTrunks(channel);
  const constraints = verticalConstraints(channel, trunks, layers);
  requireAcyclic(channel, trunks, constraints, context);
  return layTrunks(channel, trunks, assignLeftEdge(trunks, constraints, lanesOf(layers), context), layers);
}

import { routeInside } from "../maze/inside.js";
import { LAYER_MODELS } from "../model.js";
import type { ChannelRouter } from "../router.js";

export const best: ChannelRouter = {
  name: "best",
  method: "negotiated rip-up and reroute, after the best over-the-cell method if tracks are given",
  layers: LAYER_MODELS,
  jogs: true,
  addsColumns: true,
  route: (channel, context) => routeInside(channel, context),
};

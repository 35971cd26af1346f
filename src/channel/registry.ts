import type { ChannelRouter } from "./router.js";
import { leftEdge } from "./routers/left-edge.js";

/** Every channel router, in the order in which lists show them. */
export const CHANNEL_ROUTERS: readonly ChannelRouter[] = [
  // Inside the channel
  leftEdge,
  // Over the cells
];

// Tries each router on a channel whose constraints form a cycle:  node examples/channel.js
import { channelAlgorithms, routeChannel, Unroutable } from "overcell";

const channel = {
  top: [1, 2, 0, 3, 4, 2, 0, 5],
  bottom: [2, 1, 3, 0, 5, 4, 1, 4],
};

for (const { name } of channelAlgorithms()) {
  try {
    const { tracks, check } = routeChannel(channel, { algorithm: name });
    console.log(`${name}: ${tracks} tracks, ${check.vias} vias`);
  } catch (error) {
    if (!(error instanceof Unroutable)) throw error;
    console.log(error.message);
  }
}

// Every kernel that TypeScript may call.
export { linkConstraints, longestPaths } from "./constraints.js";
export { leftEdge } from "./left-edge.js";
export { sweepDensity, sweepZones } from "./zones.js";
export { negotiate, polish, sweepNets } from "./channel/negotiate.js";

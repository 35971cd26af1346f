// Every kernel that TypeScript may call.

export { negotiate, polish, sweepNets } from "./channel/negotiate.js";
export { connectSwitchbox, tidySwitchbox } from "./channel/switchbox.js";
export { heaviestChords } from "./chords.js";
export { linkConstraints, longestPaths } from "./constraints.js";
export { leftEdge } from "./left-edge.js";
export { sweepDensity, sweepZones } from "./zones.js";

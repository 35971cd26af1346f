// Every kernel that TypeScript may call.
export { linkConstraints, longestPaths } from "./constraints.js";
export { sweepDensity, sweepZones } from "./zones.js";

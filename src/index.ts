// The public API. Whatever is exported here keeps working in later releases.

export type { CheckReport, Fault, FaultKind } from "./check/report.js";
export { type CheckOptions, check } from "./check.js";
export type { Effort, OpenNet, Progress, Report, RouteOptions } from "./chip/report.js";
export type { Source } from "./formats/source.js";
export { type GeneratedChip, type GenerateOptions, generate } from "./generate/generate.js";
export type { EngineName } from "./kernels/engine.js";
export { InputError } from "./model/errors.js";
export { type RouteRequest, type RouteResult, route } from "./route.js";

// The public API. Whatever is exported here keeps working in later releases.

export { type ChannelExplanation, explainChannel } from "./channel/explain.js";
export type {
  ChannelLayout,
  ChannelNet,
  ChannelProblem,
  ChannelVia,
  ChannelWire,
  LayerModel,
  NetName,
  RoutingModel,
  SwitchboxProblem,
} from "./channel/model.js";
export type {
  CellRow,
  MultiChannelLayout,
  MultiChannelProblem,
  RowObstacle,
  RowTerminal,
} from "./channel/multi-channel/model.js";
export { type MultiChannelOptions, type MultiChannelResult, routeMultiChannel } from "./channel/multi-channel/route.js";
export { type Chord, type MwicsOptions, type MwicsResult, mwics } from "./channel/over-cell/mwics.js";
export {
  type ChannelAlgorithm,
  type ChannelOptions,
  type ChannelResult,
  channelAlgorithms,
  routeChannel,
} from "./channel/route.js";
export { Unroutable } from "./channel/router.js";
export {
  routeSwitchbox,
  type SwitchboxOptions,
  type SwitchboxResult,
  switchboxAlgorithms,
} from "./channel/switchbox/route.js";
export { type ChannelCheck, checkChannel } from "./check/channel.js";
export { checkMultiChannel, type MultiChannelCheck } from "./check/multi-channel.js";
export type { CheckReport, Fault, FaultKind } from "./check/report.js";
export { type CheckOptions, check } from "./check.js";
export type { Effort, OpenNet, Progress, Report, RouteOptions } from "./chip/report.js";
export {
  type ChannelFormat,
  type ChannelReadOptions,
  parseChannel,
  parseSwitchbox,
  type SwitchboxFormat,
} from "./formats/channel.js";
export { parseMultiChannel } from "./formats/multi-channel.js";
export type { Source } from "./formats/source.js";
export { type GeneratedChip, type GenerateOptions, generate } from "./generate/generate.js";
export type { EngineName } from "./kernels/engine.js";
export { InputError } from "./model/errors.js";
export { drawChannel } from "./render/channel-svg.js";
export { drawMultiChannel } from "./render/multi-channel-svg.js";
export { type RouteRequest, type RouteResult, route } from "./route.js";

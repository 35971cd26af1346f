import type { Channel, ChannelLayout } from "../model.js";
import type { RouterContext } from "../router.js";
import { divideEdges } from "./channel-graph.js";
import { relieveColumns } from "./critical-columns.js";
import { selectChords } from "./pctotc.js";
import { routePlan } from "./plan.js";
import { densityOf, peakOf } from "./segments.js";

/** Tries each over-the-cell method that the model allows, and routes the plan that leaves the emptiest channel. */
export function routeOverCells(channel: Channel, context: RouterContext): ChannelLayout {
  const { model } = context;
  const plans = [relieveColumns(channel, model.overCell, true), selectChords(channel, model.overCell, false, context)];
  if (model.overCellVias) plans.push(divideEdges(channel, model, context));
  const rated = plans.map((plan) => {
    const density = densityOf(plan.segments, channel.top.length);
    const peak = peakOf(density);
    return { plan, peak, crowded: density.filter((nets) => nets === peak).length };
  });
  return routePlan(channel, rated.sort((a, b) => a.peak - b.peak || a.crowded - b.crowded)[0].plan, context);
}

import type { Design } from "../model/design.js";
import type { Wiring } from "../model/wiring.js";
import type { Report, RouteOptions } from "./report.js";

export interface RoutedDesign {
  /** The new wiring alone. */
  wiring: Wiring;
  report: Report;
  /** Per net, the global route as `RECT` items. Only with the `guides` option. */
  guides?: Wiring;
}

export declare function routeDesign(design: Design, options: RouteOptions): Promise<RoutedDesign>;

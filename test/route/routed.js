import { gunzipSync } from "node:zlib";
import { expect } from "vitest";
import { check, route } from "../../dist/index.js";
import { readChip } from "../../src/formats/chip.js";
import { nameAt } from "../../src/model/design.js";
import { ITEM_WORDS, itemShapes, VIA } from "../../src/model/wiring.js";
import { source } from "../support/shared.js";
import { loopsIn } from "./loops.js";

export const textOf = (bytes) => Buffer.from(bytes).toString("latin1");

/** A shared design as a request, with its DEF as text. */
export const requestFor = ({ def, lefs }) => ({ def: textOf(gunzipSync(source(def).data)), lef: lefs.map(source) });

/** Routes, and demands that the checker finds no fault but opens, and the report's figures. Gives the DEF as text. */
export async function routeLegally(request) {
  const { def, report, guides } = await route(request);
  const verdict = await check({ def, lef: request.lef, maxFaults: Infinity });
  expect(verdict.faults.filter(({ kind }) => kind !== "open")).toEqual([]);
  expect([report.nets, report.wireMicrons, report.vias]).toEqual([verdict.nets, verdict.wireMicrons, verdict.vias]);
  const open = verdict.faults.map(({ nets }) => nets[0]).sort();
  if (report.skippedNets === 0) expect(report.unrouted.toSorted()).toEqual(open);
  return { def: textOf(def), report, guides: guides && textOf(guides), open, offGrid: verdict.offGrid };
}

/** The same, and demands that no net is open. */
export async function routeFully(request) {
  const result = await routeLegally(request);
  expect(result.report.opens).toEqual([]);
  return result;
}

export const designOf = async (def, lef) => (await readChip(def, [lef].flat())).design;

/** Per net's name, its wiring in NETS: each item's `words`, its `shapes`, and its `layer` unless it is a via. */
export async function wiringByNet(def, lef) {
  const { nets, wiring, technology } = await designOf(def, lef);
  const itemAt = (item) => {
    const words = [...wiring.items.subarray(item * ITEM_WORDS, (item + 1) * ITEM_WORDS)];
    const layer = words[0] === VIA ? undefined : technology.layers[words[1]].name;
    return { words, layer, shapes: itemShapes(technology, wiring, item) };
  };
  const itemsOf = (net) =>
    Array.from({ length: wiring.first[net + 1] - wiring.first[net] }, (_, i) => itemAt(wiring.first[net] + i));
  return new Map(Array.from({ length: nets.listed }, (_, net) => [nameAt(nets.names, net), itemsOf(net)]));
}

/** The names of the layers that have a wire or a patch, sorted. */
export async function layersUsed(def, lef) {
  const items = [...(await wiringByNet(def, lef)).values()].flat();
  return [...new Set(items.flatMap(({ layer }) => layer ?? []))].sort();
}

/** True when `after` is `before` with text put in, and only into NETS. */
export function onlyAddsWiring(before, after) {
  const [start, end] = [before.search(/^NETS/m), before.search(/^END NETS/m)];
  if (!after.startsWith(before.slice(0, start)) || !after.endsWith(before.slice(end))) return false;
  let matched = 0;
  for (let at = 0; at < after.length; at++) if (after[at] === before[matched]) matched++;
  return matched === before.length;
}

/** Demands that no net has a loop, or a path that is written twice. */
export async function expectTrees(def, lef) {
  const nets = [...(await wiringByNet(def, lef))];
  expect(nets.flatMap(([name, items]) => loopsIn(items).map((point) => `${name} at ${point}`))).toEqual([]);
}

export const searchedLines = ({ stages }) => stages.some(({ name }) => name === "line search");

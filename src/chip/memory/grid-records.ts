// The grid as the kernels' records.

import {
  type Axes,
  EDGE_TILES_ALONG,
  EDGES,
  HEADER_WORDS,
  IMPOSSIBLE,
  type Levels,
  type LineEnds,
  NODE_TILES_ALONG,
  PITCH,
  PLAIN,
  type ShapeTables,
  TILE_COLUMNS,
  TILE_HALVES,
  TILE_STOPS,
  TILE_TRACKS,
} from "../../kernels/chip.js";
import { beside } from "../../kernels/memory.js";
import type { Allocator } from "../../kernels/records.js";
import { firstFrom } from "../../model/first-from.js";
import { requiredSpacing } from "../../model/technology.js";
import { weightOf } from "../grid/classes.js";
import { type Grid, toPosition } from "../grid/grid.js";
import { padReach } from "../grid/pads.js";
import { closestPair } from "../grid/sorted.js";
import { byField, copyLists, type Lists } from "./lists.js";
import { layerTables, type ViaTables, viaTables } from "./technology-records.js";

/** DEF has had patches since this version. */
const PATCH_VERSION = 5.8;
const JOG_WEIGHT = 2;
/** What it costs two branches to end in one half row of a column; and what more, where their keep-outs would fill it. */
const FACING_COST = 10 * PITCH;
const FILLING_COST = 16 * PITCH;

export interface GridTables extends ReturnType<typeof layerTables> {
  vias: ViaTables;
  levels: Lists<Levels>;
  axes: Lists<Axes>;
  lineEnds: Lists<LineEnds>;
  halfStart: number[];
  halfPosition: number[];
  /** The start of the directory, and its whole length. */
  header: number[];
  directoryWords: number;
}

function joined(lists: Int32Array[]): Int32Array {
  // A sweep may look one line past the last.
  const all = new Int32Array(lists.reduce((sum, { length }) => sum + length, 1));
  let end = 0;
  for (const list of lists) {
    all.set(list, end);
    end += list.length;
  }
  return all;
}

function axesOf({ levels, design: { die, components }, pitch }: Grid): Lists<Axes> {
  const lists = joined(levels.flatMap(({ xs, ys }) => [xs, ys]));
  return beside(components.cell, ({ kernels, ints, take }) => {
    const [coordinate, position, above, below] = [
      take(lists),
      ints(lists.length),
      ints(lists.length),
      ints(lists.length),
    ];
    let start = 0;
    levels.forEach((level, i) => {
      for (const axis of ["xs", "ys"] as const) {
        const [lines, count] = [coordinate.subarray(start), level[axis].length];
        const match = (column: Int32Array, others = ints(0)): void =>
          kernels.matchLines(column.subarray(start), lines, count, take(others), others.length);
        kernels.placeLines(position.subarray(start), lines, count, axis === "xs" ? die.x0 : die.y0, pitch);
        match(above, levels[i + 1]?.[axis]);
        match(below, levels[i - 1]?.[axis]);
        start += count;
      }
    });
    return { coordinate, position, above, below };
  });
}

function levelsOf(grid: Grid, vias: ViaTables): Lists<Levels> {
  const { design, halfEdges } = grid;
  const halfHeight = (design.die.y1 - design.die.y0) / (halfEdges.length - 1);
  let [axis, endAxis] = [0, 0];
  const rows = grid.levels.map((level, number): Record<keyof Levels, number | boolean> => {
    const { xs, ys, tracks, stops, horizontal, ends } = level;
    const [xAxis, yAxis] = [axis, axis + xs.length];
    axis = yAxis + ys.length;
    endAxis += ends.length * stops.length;
    const middle = stops.length >> 1;
    const keepOut = stops[ends[0].keepOut[middle]] - stops[middle];
    return {
      ...vias.ofLevels[number],
      isHorizontal: horizontal,
      pitch: level.pitch,
      tracks: tracks.length,
      stops: stops.length,
      trackAxis: horizontal ? yAxis : xAxis,
      stopAxis: horizontal ? xAxis : yAxis,
      xAxis,
      yAxis,
      endAxis: endAxis - ends.length * stops.length,
      oddEnds: (ends.length - 1) * stops.length,
      columnPitch: Math.max(1, Math.ceil(toPosition(grid, xs[xs.length - 1] - xs[0]) / xs.length)),
      weight: weightOf(level),
      floorFrom: IMPOSSIBLE,
      jogHasArea: Number(level.minSpan <= level.pitch),
      jogWeight: level.allowsJogs && weightOf(level) === PLAIN ? JOG_WEIGHT * PLAIN : 0,
      leastTrunk:
        toPosition(
          grid,
          Math.min(
            ...[level, grid.levels[number + 1] ?? level].map(({ cutSpacing, cutAlong }) => cutSpacing + cutAlong),
          ),
        ) - 1,
      facingCost: FACING_COST + Math.round((FILLING_COST * keepOut) / halfHeight),
      isIntricate: level.isIntricate,
      hasLattice: level.hasLattice,
      minSpan: level.minSpan,
      stackHasArea: level.stackHasArea,
      minLength: level.minLength,
      padAlong: 2 * padReach(level).along,
      padAcross: 2 * padReach(level).across,
      padSpacing: level.padSpacing,
      padsFaceOnly:
        Math.min(closestPair(stops) - 2 * padReach(level).along, 2 * (level.pitch - padReach(level).across)) >=
        level.padSpacing,
      cutAlong: level.cutAlong,
      cutAcross: level.cutAcross,
      cutSpacing: level.cutSpacing,
      crowdSpacing: level.crowdSpacing,
      crowdedCuts: level.crowdedCuts,
      metal: level.index,
      viaUp: level.viasUp[0]?.index ?? 0,
      halfWidth: level.rules.width / 2,
      allowsJogs: level.allowsJogs,
      drawsEndsOut: level.drawsEndsOut,
      sideRoom: level.sideRoom,
    };
  });
  return byField(rows);
}

export function gridTables(grid: Grid): GridTables {
  const { levels, halfEdges, design } = grid;
  const halves = halfEdges.length - 1;
  const header: number[] = [];
  let end = levels.length * HEADER_WORDS;
  levels.forEach(({ tracks, stops, horizontal }, level) => {
    const at = level * HEADER_WORDS;
    // Each plane has a line to spare, as a search may look one past the last.
    header[at + NODE_TILES_ALONG] = Math.floor(stops.length / TILE_STOPS) + 1;
    header[at + EDGE_TILES_ALONG] = Math.floor((horizontal ? stops : tracks).length / TILE_COLUMNS) + 1;
    for (let plane = 0; plane <= EDGES; plane++) {
      header[at + plane] = end;
      const lines = plane < EDGES ? tracks.length / TILE_TRACKS : halves / TILE_HALVES;
      end += (Math.floor(lines) + 1) * header[at + (plane < EDGES ? NODE_TILES_ALONG : EDGE_TILES_ALONG)];
    }
  });
  const ends = levels.flatMap((level) => level.ends);
  const vias = viaTables(grid);
  return {
    ...layerTables(grid),
    vias,
    levels: levelsOf(grid, vias),
    axes: axesOf(grid),
    lineEnds: {
      low: joined(ends.map(({ low }) => low)),
      high: joined(ends.map(({ high }) => high)),
      keepOut: joined(ends.map(({ keepOut }) => keepOut)),
    },
    halfStart: levels.flatMap(({ ys }) =>
      halfEdges.map((edge, half) => (half === halves ? ys.length : firstFrom(ys, edge))),
    ),
    halfPosition: halfEdges.slice(1).map((top, half) => toPosition(grid, (halfEdges[half] + top) / 2 - design.die.y0)),
    header,
    directoryWords: end,
  };
}

/** Only the layers that can have notches are searched for them. */
export function shapeTables(heap: Allocator, { design, levels, unit }: Grid): ShapeTables {
  const { layers, vias } = design.technology;
  const [notch, sideNotch, endWidth] = [0, 0, 0].map(() => layers.map(() => 0));
  for (const level of levels) {
    const { index, rules, limits, hasLattice } = level;
    if (hasLattice) continue;
    const thickest = 2 * Math.min(...Object.values(padReach(level)));
    sideNotch[index] = Math.max(requiredSpacing(rules, thickest, Infinity), limits.sameNetSpacing);
    notch[index] = Math.max(sideNotch[index], limits.endGap);
    endWidth[index] = limits.endWidth;
  }
  // A pin below the lowest level may get two vias whose pads stick out of it.
  const pinLayer = levels[0].viasDown[0]?.lowerLayer;
  if (pinLayer !== undefined) notch[pinLayer] = sideNotch[pinLayer] = requiredSpacing(layers[pinLayer], 0, 0);
  const [viaStart, viaBoxes] = [[0], [] as number[]];
  for (const { shapes } of vias) {
    for (const { layer, x0, y0, x1, y1 } of shapes) if (notch[layer] > 0) viaBoxes.push(layer, x0, y0, x1, y1);
    viaStart.push(viaBoxes.length);
  }
  const halfWidth = layers.map(({ width }) => width / 2);
  return {
    unit,
    hasPatches: Number(design.version >= PATCH_VERSION),
    ...copyLists(heap, { halfWidth, notch, sideNotch, endWidth, viaStart, viaBoxes }),
  };
}

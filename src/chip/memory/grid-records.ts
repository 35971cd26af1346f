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
import type { Allocator } from "../../kernels/records.js";
import { requiredSpacing } from "../../model/technology.js";
import { weightOf } from "../grid/classes.js";
import { type Grid, toPosition } from "../grid/grid.js";
import { padReach } from "../grid/pads.js";
import { firstFrom } from "../grid/sorted.js";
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

/** Puts each line's index in `others`, or -1, into a column from `start` on. */
function putIndices(column: Int32Array, start: number, lines: Int32Array, others?: Int32Array): void {
  column.fill(-1, start, start + lines.length);
  for (let line = 0, other = 0; others && line < lines.length && other < others.length; ) {
    if (lines[line] === others[other]) column[start + line] = other;
    if (lines[line] <= others[other]) line++;
    else other++;
  }
}

function axesOf(grid: Grid): Lists<Axes> {
  const { levels, design } = grid;
  const coordinate = joined(levels.flatMap(({ xs, ys }) => [xs, ys]));
  const [position, above, below] = [0, 0, 0].map(() => new Int32Array(coordinate.length));
  let start = 0;
  levels.forEach((level, i) => {
    for (const axis of ["xs", "ys"] as const) {
      const corner = axis === "xs" ? design.die.x0 : design.die.y0;
      const lines = level[axis];
      for (let line = 0; line < lines.length; line++) position[start + line] = toPosition(grid, lines[line] - corner);
      putIndices(above, start, lines, levels[i + 1]?.[axis]);
      putIndices(below, start, lines, levels[i - 1]?.[axis]);
      start += lines.length;
    }
  });
  return { coordinate, position, above, below };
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

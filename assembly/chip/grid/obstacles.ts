// Puts what fixed shapes forbid on the grid. A job is a band of tracks, so that jobs write to different tiles.
import { Bytes, divide, Ints, i32, max, min } from "../../arrays.js";
import { Chip } from "../chip.js";
import { Canvas } from "../shapes/canvas.js";
import { rasterise, rasteriseEdges } from "../shapes/raster.js";
import { highEdge, lowEdge, Shapes } from "../shapes/shapes.js";
import { isHorizontal, trackCoordinate } from "./nodes.js";
import { mergeFlags } from "./scans.js";
import { lastInTile, ownNode, TILE_TRACKS } from "./tiles.js";

export const BANDS: i32 = 8;

/** Boxes of nodes, with a byte of flags for each. */
export class Stamps {
  stride!: i32;
  plane!: Ints;
  level!: Ints;
  firstTrack!: Ints;
  tracks!: Ints;
  firstStop!: Ints;
  stops!: Ints;
  /** In `Obstacles.stampBytes`. */
  firstByte!: Ints;
  /** The next of its unique instance, or 0. */
  next!: Ints;
}

/** The components. A standard cell has the stamps and the access of its unique instance, which count from its origins. */
export class Instances {
  stride!: i32;
  /** 0 for one that is not in play. */
  unique!: Ints;
  xOrigins!: Ints;
  yOrigins!: Ints;
  /** Of all that its access depends on. */
  hash!: Ints;
  otherHash!: Ints;
}

/** The unique instances. */
export class Uniques {
  stride!: i32;
  /** The first that is like this. */
  component!: Ints;
  firstStamp!: Ints;
  /** Its first pin's row in `Catalogue.pins`. */
  firstPin!: Ints;
}

/** @single */
export class Obstacles {
  /** All metal but that of standard cells. No rule reaches farther than `reaches` from any of a layer. */
  fixed!: Shapes;
  fixedEnd!: i32;
  reaches!: Ints;
  instancesEnd!: i32;
  stamps!: Stamps;
  stampBytes!: Bytes;
  instances!: Instances;
  uniques!: Uniques;
}

function firstTrackOfBand(chip: Chip, level: i32, band: i32): i32 {
  const tiles = divide(chip.levels.tracks[level], TILE_TRACKS) + 1;
  return min(chip.levels.tracks[level], divide(tiles * band, BANDS) * TILE_TRACKS);
}

function stampCells(chip: Chip, obstacles: Obstacles, level: i32, band: i32): void {
  const instances = obstacles.instances;
  const stamps = obstacles.stamps;
  const bandStart = firstTrackOfBand(chip, level, band);
  const bandEnd = firstTrackOfBand(chip, level, band + 1);
  const horizontal = isHorizontal(chip, level);
  for (let cell = 0; cell < obstacles.instancesEnd; cell += instances.stride) {
    for (let at = obstacles.uniques.firstStamp[instances.unique[cell]]; at !== 0; at = stamps.next[at]) {
      if (stamps.level[at] !== level) continue;
      const x = chip.origins[instances.xOrigins[cell] + level];
      const y = chip.origins[instances.yOrigins[cell] + level];
      const firstTrack = stamps.firstTrack[at] + (horizontal ? y : x);
      const firstStop = stamps.firstStop[at] + (horizontal ? x : y);
      const lastStop = min(firstStop + stamps.stops[at], chip.levels.stops[level]) - 1;
      const endTrack = min(bandEnd, firstTrack + stamps.tracks[at]);
      for (let track = max(bandStart, firstTrack); track < endTrack; track++) {
        const bytes = stamps.firstByte[at] + (track - firstTrack) * stamps.stops[at] - firstStop;
        for (let stop = max(0, firstStop); stop <= lastStop; stop = lastInTile(stop) + 1) {
          const address = ownNode(chip, stamps.plane[at], level, track, stop);
          const count = min(lastStop, lastInTile(stop)) - stop + 1;
          mergeFlags(chip.tileBytes, address, obstacles.stampBytes, bytes + stop, count);
        }
      }
    }
  }
}

/** A band's canvas. */
function startBand(chip: Chip, canvas: Canvas, band: i32): void {
  for (let level = 0; level < chip.levelCount; level++) {
    canvas.firstTrack[level] = firstTrackOfBand(chip, level, band);
    canvas.endTrack[level] = firstTrackOfBand(chip, level, band + 1);
    canvas.endStop[level] = chip.levels.stops[level];
  }
}

function concernsBand(chip: Chip, obstacles: Obstacles, canvas: Canvas, shape: i32): boolean {
  const layer = obstacles.fixed.layer[shape];
  const level = chip.layers.level[layer];
  if (level < 0 || canvas.firstTrack[level] === canvas.endTrack[level]) return false;
  const inX = !isHorizontal(chip, level);
  const margin = obstacles.reaches[layer] + chip.layers.widestGap[layer] + chip.levels.padAcross[level];
  // A jog's flag lies on the track before the one that it leads to.
  const top = trackCoordinate(chip, level, min(canvas.endTrack[level], chip.levels.tracks[level] - 1));
  const bottom = trackCoordinate(chip, level, canvas.firstTrack[level]);
  return lowEdge(obstacles.fixed, shape, inX) - margin < top && highEdge(obstacles.fixed, shape, inX) + margin > bottom;
}

/** `stampedLevels` has a bit for each level that any cell has a stamp on. */
export function placeObstacles(chip: Chip, obstacles: Obstacles, canvas: Canvas, band: i32, stampedLevels: i32): void {
  startBand(chip, canvas, band);
  for (let shape = 0; shape < obstacles.fixedEnd; shape += obstacles.fixed.stride)
    if (concernsBand(chip, obstacles, canvas, shape)) rasterise(chip, canvas, obstacles.fixed, shape);
  for (let level = 0; level < chip.levelCount; level++) {
    rasteriseEdges(chip, canvas, level);
    if (((stampedLevels >> level) & 1) !== 0) stampCells(chip, obstacles, level, band);
  }
}

// One picture of a scene, with no more detail than its zoom can show.
import type { Box } from "../../model/geometry.js";
import type { BoxVisitor } from "./box-index.js";
import type { Congestion } from "./congestion.js";
import { netShapes } from "./nets.js";
import { BACKGROUND, CELL, DIE, drawingOrder, heatColour, layerColours, OPACITY, WHITE } from "./palette.js";
import { Raster } from "./raster.js";
import { KINDS, type Scene } from "./scene.js";
import { OUTLINED_WIRE, type Style } from "./style.js";
import { type Viewport, windowOf } from "./viewport.js";

/** The width of the narrowest wire, in pixels, from which vias and pins appear. */
const DETAILED_WIRE = 0.9;
/** The least height of a row, in pixels, at which standard cells appear. */
const VISIBLE_ROW = 10;
const HIGHLIGHT_WIDTH = 2;

/** Gives RGBA pixels. With `congestion`, the heat map lies over the layout. */
export function paint(
  scene: Scene,
  view: Viewport,
  style: Style,
  congestion?: Congestion,
): Uint8ClampedArray<ArrayBuffer> {
  const raster = new Raster(view, BACKGROUND);
  paintDie(scene, raster);
  if (style.shown.cell) paintCells(scene, raster);
  paintLayers(scene, raster, style);
  if (congestion) paintCongestion(congestion, raster, style);
  if (style.highlight >= 0) paintHighlight(scene, raster, style);
  return raster.pixels;
}

function paintDie({ design: { die, offDie } }: Scene, raster: Raster): void {
  raster.fill(die, DIE);
  addOutline(raster, die);
  raster.flush(CELL, 0.6);
  for (const box of offDie) raster.fill(box, BACKGROUND);
}

function addOutline(raster: Raster, { x0, y0, x1, y1 }: Box): void {
  raster.addSharp(x0, y0, x1, y0);
  raster.addSharp(x0, y1, x1, y1);
  raster.addSharp(x0, y0, x0, y1);
  raster.addSharp(x1, y0, x1, y1);
}

function paintCells(scene: Scene, raster: Raster): void {
  const window = windowOf(raster.view);
  const rowPixels = scene.rowHeight * raster.view.scale;
  scene.cells.visit(window, (x0, y0, x1, y1) => raster.addSmooth(x0, y0, x1, y1));
  // Until there is wiring, the cells are all that there is to see.
  raster.flush(CELL, scene.signals.vias.size > 0 ? 0.09 : 0.2);
  const outlined = rowPixels >= VISIBLE_ROW ? scene.cells : scene.blocks;
  outlined.visit(window, (x0, y0, x1, y1) => addOutline(raster, { x0, y0, x1, y1 }));
  raster.flush(CELL, outlined === scene.blocks ? 0.6 : Math.min(0.5, 0.12 + rowPixels / 400));
}

function paintLayers(scene: Scene, raster: Raster, { hiddenLayers, shown }: Style): void {
  const { layers } = scene.design.technology;
  const { scale } = raster.view;
  const colours = layerColours(layers);
  const detailed = scene.narrowestWire * scale >= DETAILED_WIRE;
  const shapes = scene.shapesIn(windowOf(raster.view), { vias: detailed, cellShapes: detailed });
  const sharp: BoxVisitor = (x0, y0, x1, y1) => raster.addSharp(x0, y0, x1, y1);
  const smooth: BoxVisitor = (x0, y0, x1, y1) => raster.addSmooth(x0, y0, x1, y1);
  for (const layer of drawingOrder(layers)) {
    const isCut = layers[layer].kind === "cut";
    if (hiddenLayers.includes(layer) || (isCut && !detailed)) continue;
    const wirePixels = layers[isCut ? layer - 1 : layer].width * scale;
    const isOutlined = wirePixels >= OUTLINED_WIRE;
    for (const kind of KINDS.filter((kind) => shown[kind])) {
      shapes(layer, kind, isOutlined ? sharp : smooth);
      const { fill, edge } = OPACITY[kind];
      if (isOutlined) raster.flush(colours[layer], isCut ? 0.75 * edge : fill, edge);
      // Thin wires cover little of a pixel, and need a stronger ink to stay visible.
      else raster.flush(colours[layer], kind === "wire" ? 0.8 + 0.5 * Math.max(0, 1 - wirePixels) : (fill + edge) / 2);
    }
  }
}

function paintCongestion(congestion: Congestion, raster: Raster, { hiddenLayers }: Style): void {
  for (let bin = 0; bin < congestion.columns * congestion.rows; bin++) {
    raster.fill(congestion.boxOf(bin), heatColour(congestion.usage(bin, hiddenLayers)), 0.84);
  }
}

function paintHighlight(scene: Scene, raster: Raster, { highlight, hiddenLayers, shown }: Style): void {
  const { layers } = scene.design.technology;
  const { scale } = raster.view;
  const colours = layerColours(layers);
  const shapes = netShapes(scene, highlight);
  // The heat map must keep the colours of its legend.
  if (!shown.congestion) raster.fill(windowOf(raster.view), BACKGROUND, 0.68);
  for (const layer of drawingOrder(layers)) {
    if (hiddenLayers.includes(layer)) continue;
    for (const { x0, y0, x1, y1 } of shapes.filter((shape) => shape.layer === layer)) {
      const [dx, dy] = [x1 - x0, y1 - y0].map((size) => Math.max(0, HIGHLIGHT_WIDTH / scale - size) / 2);
      raster.addSharp(x0 - dx, y0 - dy, x1 + dx, y1 + dy);
    }
    if (layers[layer].width * scale >= 2 * OUTLINED_WIRE) raster.flush(colours[layer], 0.8, 0.9, WHITE);
    else raster.flush(shown.congestion ? WHITE : colours[layer], 1);
  }
}

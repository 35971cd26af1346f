// A region of a chip as an SVG document, in the viewer's colours.
import type { Box } from "../../model/geometry.js";
import { escapeText, svgDocument } from "../svg.js";
import type { BoxVisitor } from "./box-index.js";
import { labelsIn } from "./labels.js";
import { BACKGROUND, CELL, type Colour, css, DIE, drawingOrder, LABEL_INK, layerColours, OPACITY } from "./palette.js";
import { KINDS, type Scene } from "./scene.js";
import { defaultStyle, OUTLINED_WIRE } from "./style.js";
import { fitted } from "./viewport.js";

/** The longer side, in pixels. */
const SIZE = 1600;
/** A region with more cells than this is drawn without vias and the cells' own shapes. */
export const MOST_DETAILED_CELLS = 20_000;
/** XML readers limit the length of an attribute. */
const BOXES_PER_PATH = 5000;

export function drawChip(scene: Scene, window: Box): { svg: string; isDetailed: boolean } {
  const { die, offDie, technology, name } = scene.design;
  const { scale } = fitted(window, SIZE, SIZE);
  const [width, height] = [window.x1 - window.x0, window.y1 - window.y0].map((side) => Math.ceil(side * scale - 1e-6));
  const isDetailed = scene.componentsNear(window).length <= MOST_DETAILED_CELLS;
  const isOutlined = scene.narrowestWire * scale >= OUTLINED_WIRE;
  const shapes = scene.shapesIn(window, { vias: isDetailed, cellShapes: isDetailed });
  const group = (attributes: string, colour: Colour, fill: number, edge: number, list: (visit: BoxVisitor) => void) => {
    const paths = pathsOf(window, list);
    const stroke = edge > 0 ? ` stroke="${css(colour)}" stroke-opacity="${edge}"` : "";
    return paths && `<g ${attributes} fill="${css(colour)}" fill-opacity="${fill}"${stroke}>\n${paths}</g>`;
  };
  const boxes = (list: Box[]) => (visit: BoxVisitor) => {
    for (const { x0, y0, x1, y1 } of list) visit(x0, y0, x1, y1, -1);
  };

  const colours = layerColours(technology.layers);
  const metal = drawingOrder(technology.layers).flatMap((layer) =>
    KINDS.map((kind) => {
      const { fill, edge } = OPACITY[kind];
      const isSolid = !isOutlined || technology.layers[layer].kind === "cut";
      const attributes = `data-layer="${escapeText(technology.layers[layer].name)}" data-kind="${kind}"`;
      const list = (visit: BoxVisitor) => shapes(layer, kind, visit);
      return group(attributes, colours[layer], isSolid ? 0.75 * edge : fill, isOutlined ? edge : 0, list);
    }),
  );
  const labels = labelsIn(scene, fitted(window, width, height), defaultStyle(), 11).map(
    ({ text, kind, x, y, isUpright }) =>
      `<text transform="translate(${x.toFixed(1)} ${y.toFixed(1)})${isUpright ? " rotate(-90)" : ""}" y="4" fill="${LABEL_INK[kind]}">${escapeText(text)}</text>`,
  );
  const parts = [
    `<rect width="${width}" height="${height}" fill="${css(BACKGROUND)}"/>`,
    `<g transform="scale(${scale})" stroke-width="${(1 / scale).toPrecision(4)}">`,
    group('data-kind="die"', DIE, 1, 0, boxes([die])),
    group('data-kind="off-die"', BACKGROUND, 1, 0, boxes(offDie)),
    group('data-kind="cell"', CELL, 0.09, isOutlined ? 0.5 : 0.15, (visit) => scene.cells.visit(window, visit)),
    ...metal,
    "</g>",
    `<g text-anchor="middle" stroke="#000" stroke-opacity="0.6" stroke-width="2.5" paint-order="stroke">${labels.join("\n")}</g>`,
  ];
  return { svg: svgDocument(name, width, height, parts.filter(Boolean)), isDetailed };
}

/** The listed boxes, cut to the window, in database units from its top left corner. */
function pathsOf(window: Box, list: (visit: BoxVisitor) => void): string {
  const moves: string[] = [];
  list((x0, y0, x1, y1) => {
    const [left, top] = [Math.max(x0, window.x0), Math.min(y1, window.y1)];
    const [width, height] = [Math.min(x1, window.x1) - left, top - Math.max(y0, window.y0)];
    if (width > 0 && height > 0) moves.push(`M${left - window.x0} ${window.y1 - top}h${width}v${height}h${-width}z`);
  });
  let paths = "";
  for (let at = 0; at < moves.length; at += BOXES_PER_PATH) {
    paths += `<path d="${moves.slice(at, at + BOXES_PER_PATH).join("")}"/>\n`;
  }
  return paths;
}

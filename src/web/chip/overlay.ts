// What the page draws over the layout. Viewports here are in CSS pixels.
import { type Box, boundingBox } from "../../model/geometry.js";
import { centreOf, toPixel, toPixels, type Viewport, windowOf } from "../../render/chip/viewport.js";

type Context = CanvasRenderingContext2D;

const MARGIN = 14;
export const MAP_SIZE = 132;

export function drawFaults(context: Context, view: Viewport, faults: Box[], chosen?: Box): void {
  const frame = (boxes: Box[], padding: number, lineWidth: number, colour: string) => {
    context.beginPath();
    for (const box of boxes) {
      const [x, y, width, height] = toPixels(view, box);
      context.rect(x - padding, y - padding, width + 2 * padding, height + 2 * padding);
    }
    stroke(context, colour, lineWidth);
  };
  frame(faults, 4, 1.25, "#ffe14d");
  if (chosen) frame([chosen], 9, 2, "#fff");
}

/** Rings a net's pins. Where it has no wiring, thin lines show what it is to join. */
export function drawTerminals(context: Context, view: Viewport, pins: Box[], hasWiring: boolean): void {
  const centres = pins.map(centreOf).map(({ x, y }) => toPixel(view, x, y));
  const hub = centreOf(boundingBox(pins));
  context.beginPath();
  for (const [x, y] of centres) {
    context.moveTo(x + 5, y);
    context.arc(x, y, 5, 0, 2 * Math.PI);
    if (hasWiring) continue;
    context.moveTo(x, y);
    context.lineTo(...toPixel(view, hub.x, hub.y));
  }
  stroke(context, "#fff", 1);
}

export function drawScaleBar(context: Context, view: Viewport, unitsPerMicron: number): void {
  const most = 130 / view.scale / unitsPerMicron;
  const decade = 10 ** Math.floor(Math.log10(most));
  const microns = decade * ([5, 2].find((step) => step * decade <= most) ?? 1);
  const length = Math.round(microns * unitsPerMicron * view.scale);
  const [x, y] = [MARGIN + 8.5, view.height - MARGIN - 7.5];
  context.fillStyle = "#0d0f13d8";
  context.fillRect(MARGIN, y - 20.5, length + 17, 28);
  context.beginPath();
  context.moveTo(x, y - 5);
  context.lineTo(x, y);
  context.lineTo(x + length, y);
  context.lineTo(x + length, y - 5);
  stroke(context, "#d9dee7", 1);
  context.fillStyle = "#d9dee7";
  context.font = "11px system-ui, sans-serif";
  context.textAlign = "center";
  const text = microns >= 1000 ? `${microns / 1000} mm` : `${Number(microns.toPrecision(1))} µm`;
  context.fillText(text, x + length / 2, y - 6);
}

/** The top left corner of the map. */
export function mapCorner(view: Viewport): [x: number, y: number] {
  return [view.width - MARGIN - MAP_SIZE, view.height - MARGIN - MAP_SIZE];
}

/** Shows where `view` lies on `whole`, a square picture of the chip. */
export function drawMap(context: Context, view: Viewport, whole: ImageBitmap, map: Viewport): void {
  context.save();
  context.translate(...mapCorner(view));
  context.beginPath();
  context.rect(0, 0, MAP_SIZE, MAP_SIZE);
  stroke(context, "#4b5566", 2);
  context.clip();
  context.drawImage(whole, 0, 0, MAP_SIZE, MAP_SIZE);
  const [x, y, width, height] = toPixels(map, windowOf(view));
  context.beginPath();
  context.rect(x - 1, y - 1, width + 2, height + 2);
  stroke(context, "#fff", 1.25);
  context.restore();
}

/** Strokes the path over a dark halo, so that it shows on any colour. */
function stroke(context: Context, colour: string, lineWidth: number): void {
  context.strokeStyle = "#000a";
  context.lineWidth = lineWidth + 2;
  context.stroke();
  context.strokeStyle = colour;
  context.lineWidth = lineWidth;
  context.stroke();
}

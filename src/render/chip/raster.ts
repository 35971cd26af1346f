// Draws rectangles in software. A million of them, each under a pixel wide, cost far less here than on a canvas, and
// no graphics card is needed.
import type { Box } from "../../model/geometry.js";
import type { Colour } from "./palette.js";
import { type Viewport, windowOf } from "./viewport.js";

const FULL = 255;

/** Rectangles gather in a mask, where they merge; `flush` then lays the mask on the picture in one colour. */
export class Raster {
  /** RGBA, from the top left. */
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
  /** The coverage of each pixel, with a border of one pixel so that the picture's own edge is no shape's edge. */
  private readonly mask: Uint8ClampedArray;
  private readonly stride: number;
  private readonly rows: number;
  private readonly left: number;
  private readonly top: number;
  private isEmpty = true;

  constructor(
    readonly view: Viewport,
    background: Colour,
  ) {
    const { x0, y1 } = windowOf(view);
    this.left = x0 - 1 / view.scale;
    this.top = y1 + 1 / view.scale;
    this.stride = 4 * Math.ceil((view.width + 2) / 4);
    this.rows = view.height + 2;
    this.mask = new Uint8ClampedArray(this.stride * this.rows);
    this.pixels = new Uint8ClampedArray(4 * view.width * view.height);
    new Int32Array(this.pixels.buffer).fill(pack(background));
  }

  /** Adds a rectangle with its edges moved to the nearest pixels. It takes at least one. */
  addSharp(x0: number, y0: number, x1: number, y1: number): void {
    const { mask, stride } = this;
    const { scale } = this.view;
    const column = Math.round((x0 - this.left) * scale);
    const row = Math.round((this.top - y1) * scale);
    const left = Math.max(0, column);
    const right = Math.min(stride, Math.max(column + 1, Math.round((x1 - this.left) * scale)));
    const bottom = Math.min(this.rows, Math.max(row + 1, Math.round((this.top - y0) * scale)));
    if (left >= right) return;
    for (let y = Math.max(0, row); y < bottom; y++) {
      const start = y * stride;
      if (right - left > 24) mask.fill(FULL, start + left, start + right);
      else for (let at = start + left; at < start + right; at++) mask[at] = FULL;
    }
    this.isEmpty = false;
  }

  /** Adds to each pixel the share of it that a rectangle covers, so wires too thin to see still show as density. */
  addSmooth(x0: number, y0: number, x1: number, y1: number): void {
    const { mask, stride } = this;
    const { scale } = this.view;
    const left = Math.max(0, (x0 - this.left) * scale);
    const right = Math.min(stride, (x1 - this.left) * scale);
    const top = Math.max(0, (this.top - y1) * scale);
    const bottom = Math.min(this.rows, (this.top - y0) * scale);
    if (left >= right || top >= bottom) return;
    const first = left | 0;
    const last = (Math.ceil(right) | 0) - 1;
    const firstShare = Math.min(right, first + 1) - left;
    for (let y = top | 0; y < bottom; y++) {
      const weight = FULL * (Math.min(bottom, y + 1) - Math.max(top, y));
      const start = y * stride;
      mask[start + first] += weight * firstShare;
      if (last === first) continue;
      for (let at = start + first + 1; at < start + last; at++) mask[at] += weight;
      mask[start + last] += weight * (right - last);
    }
    this.isEmpty = false;
  }

  /** Blends a box straight into the picture. */
  fill({ x0, y0, x1, y1 }: Box, colour: Colour, opacity = 1): void {
    const { width, height, scale } = this.view;
    const clamp = (position: number, size: number) => Math.max(0, Math.min(size, Math.round(position * scale) - 1));
    const [left, right] = [clamp(x0 - this.left, width), clamp(x1 - this.left, width)];
    const bottom = clamp(this.top - y0, height);
    const words = new Int32Array(this.pixels.buffer);
    const [word, alpha] = [pack(colour), (256 * opacity) | 0];
    for (let y = clamp(this.top - y1, height); y < bottom; y++) {
      if (opacity === 1) words.fill(word, y * width + left, y * width + right);
      else for (let at = y * width + left; at < y * width + right; at++) words[at] = blend(words[at], word, alpha);
    }
  }

  /** Paints the mask with the opacity `fill`, and its outline with `edge`. Then clears it. */
  flush(colour: Colour, fill: number, edge = fill, edgeColour = colour): void {
    if (this.isEmpty) return;
    const { mask, stride } = this;
    const { width, height } = this.view;
    const quads = new Int32Array(mask.buffer);
    const words = new Int32Array(this.pixels.buffer);
    const [fillWord, edgeWord] = [pack(colour), pack(edgeColour)];
    const [fillAlpha, edgeAlpha] = [(257 * fill) | 0, (256 * edge) | 0];
    const outlined = edge !== fill;
    for (let y = 1; y <= height; y++) {
      const start = y * stride;
      const toPicture = (y - 1) * width - start - 1;
      for (let quad = start; quad < start + stride; quad += 4) {
        if (quads[quad >> 2] === 0) continue;
        const end = Math.min(quad + 3, start + width);
        for (let at = quad === start ? quad + 1 : quad; at <= end; at++) {
          const coverage = mask[at];
          if (coverage === 0) continue;
          const to = at + toPicture;
          const isEdge = outlined && (mask[at - 1] & mask[at + 1] & mask[at - stride] & mask[at + stride]) === 0;
          words[to] = isEdge
            ? blend(words[to], edgeWord, edgeAlpha)
            : blend(words[to], fillWord, Math.min(256, (coverage * fillAlpha) >> 8));
        }
      }
    }
    mask.fill(0);
    this.isEmpty = true;
  }
}

function pack([red, green, blue]: Colour): number {
  return red | (green << 8) | (blue << 16) | (FULL << 24);
}

/** Mixes two pixels, with `alpha` from 0 to 256. Red and blue share one multiplication. */
function blend(under: number, over: number, alpha: number): number {
  const redBlue = (Math.imul(under & 0xff00ff, 256 - alpha) + Math.imul(over & 0xff00ff, alpha)) >>> 8;
  const green = ((under & 0xff00) * (256 - alpha) + (over & 0xff00) * alpha) >> 8;
  return (redBlue & 0xff00ff) | (green & 0xff00) | (FULL << 24);
}

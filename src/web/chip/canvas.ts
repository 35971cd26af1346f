// The layout on screen. A worker paints the pictures; until the next one arrives, the last is moved and scaled.
import { type Box, grow } from "../../model/geometry.js";
import type { NetSummary } from "../../render/chip/nets.js";
import { BACKGROUND, css } from "../../render/chip/palette.js";
import type { Style } from "../../render/chip/style.js";
import { fitted, toChip, toPixels, type Viewport, windowOf } from "../../render/chip/viewport.js";
import { coalesced } from "../coalesced.js";
import type { GestureTarget } from "./gestures.js";
import type { OpenChip } from "./open-chip.js";
import { drawFaults, drawMap, drawScaleBar, drawTerminals, MAP_SIZE, mapCorner } from "./overlay.js";

interface Picture {
  view: Viewport;
  image: ImageBitmap;
}

type Point = [x: number, y: number];

/** The widest that the narrowest wire can be made, in CSS pixels. */
const CLOSEST_WIRE = 240;
const OVERVIEW_SIZE = 4 * MAP_SIZE;

export class LayoutCanvas implements GestureTarget {
  /** In CSS pixels. */
  view: Viewport = { x: 0, y: 0, scale: 1, width: 1, height: 1 };
  marks: { net?: NetSummary; faults: Box[]; chosen?: Box } = { faults: [] };
  /** These take a point of the chip. */
  onHover: (at?: Point) => void = () => {};
  onClick: (at: Point) => void = () => {};
  private chip?: OpenChip;
  private detail?: Picture;
  private overview?: Picture;
  private isOverviewStale = false;
  private isFitted = true;
  private frameRequest = 0;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly style: Style,
  ) {
    new ResizeObserver(() => this.resize()).observe(canvas);
  }

  show(chip: OpenChip | undefined, keepView = false): void {
    this.chip = chip;
    this.marks = { faults: [] };
    if (!keepView) {
      this.detail = this.overview = undefined;
      this.fit();
    }
    this.restyle();
  }

  /** Call after a change to the style. */
  restyle(): void {
    this.isOverviewStale = true;
    this.moveTo(this.view);
  }

  fit(): void {
    if (this.chip) this.moveTo(this.wholeView(this.view.width, this.view.height));
    this.isFitted = true;
  }

  /** Centres a box. `room` scales the margin of some tracks around it. */
  zoomTo(box: Box, room = 1): void {
    if (!this.chip) return;
    const margin = Math.max(0.1 * Math.max(box.x1 - box.x0, box.y1 - box.y0), 24 * this.chip.info.narrowestWire);
    this.moveTo(fitted(grow(box, room * margin), this.view.width, this.view.height));
  }

  pan(dx: number, dy: number): void {
    const { x, y, scale } = this.view;
    this.moveTo({ ...this.view, x: x - dx / scale, y: y + dy / scale });
  }

  zoom(factor: number, at: Point = [this.view.width / 2, this.view.height / 2]): void {
    if (!this.chip) return;
    const { view } = this;
    const farthest = this.wholeView(view.width, view.height).scale / 3;
    const scale = Math.max(farthest, Math.min(view.scale * factor, CLOSEST_WIRE / this.chip.info.narrowestWire));
    const [x, y] = toChip(view, ...at);
    const shrink = view.scale / scale;
    this.moveTo({ ...view, scale, x: x + (view.x - x) * shrink, y: y + (view.y - y) * shrink });
  }

  hover(at?: Point): void {
    this.onHover(at && !this.onMap(at) ? toChip(this.view, ...at) : undefined);
  }

  click(at: Point): void {
    const target = this.onMap(at);
    if (target) this.moveTo({ ...this.view, x: target[0], y: target[1] });
    else this.onClick(toChip(this.view, ...at));
  }

  /** Call after a change to the marks. */
  redraw(): void {
    cancelAnimationFrame(this.frameRequest);
    this.frameRequest = requestAnimationFrame(() => this.draw());
  }

  private moveTo(view: Viewport): void {
    this.isFitted &&= view === this.view;
    this.view = view;
    this.redraw();
    this.repaint();
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width === 0 || height === 0) return;
    this.view = { ...this.view, width, height };
    if (this.isFitted) this.fit();
    this.moveTo(this.view);
  }

  private wholeView(width: number, height: number): Viewport {
    const view = fitted((this.chip as OpenChip).info.die, width, height);
    return { ...view, scale: 0.94 * view.scale };
  }

  /** The viewport of the map, which shows while the die is much larger than the view. */
  private map(): Viewport | undefined {
    if (!this.chip || this.view.scale < 2 * this.wholeView(this.view.width, this.view.height).scale) return;
    return this.wholeView(MAP_SIZE, MAP_SIZE);
  }

  private onMap([x, y]: Point): Point | undefined {
    const [map, [left, top]] = [this.map(), mapCorner(this.view)];
    if (map && Math.min(x - left, y - top) >= 0 && Math.max(x - left, y - top) < MAP_SIZE) {
      return toChip(map, x - left, y - top);
    }
  }

  private readonly repaint = coalesced(async () => {
    const { chip, view, style, canvas } = this;
    if (!chip) return;
    canvas.ariaBusy = "true";
    const ratio = pixelRatio();
    const [width, height] = [Math.round(view.width * ratio), Math.round(view.height * ratio)];
    const image = await chip.ask((viewer) =>
      viewer.paint({ ...view, scale: view.scale * ratio, width, height }, style, ratio),
    );
    if (!image || chip !== this.chip) return;
    this.detail?.image.close();
    this.detail = { view, image };
    this.redraw();
    if (this.isOverviewStale) await this.paintOverview(chip);
    canvas.ariaBusy = "false";
  });

  private async paintOverview(chip: OpenChip): Promise<void> {
    this.isOverviewStale = false;
    const view = this.wholeView(OVERVIEW_SIZE, OVERVIEW_SIZE);
    const style = { ...this.style, shown: { ...this.style.shown, label: false } };
    const image = await chip.ask((viewer) => viewer.paint(view, style, 1));
    if (!image || chip !== this.chip) return;
    this.overview?.image.close();
    this.overview = { view, image };
    this.redraw();
  }

  private draw(): void {
    const { canvas, view, marks, chip, overview, detail } = this;
    const ratio = pixelRatio();
    const [width, height] = [Math.round(view.width * ratio), Math.round(view.height * ratio)];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = canvas.getContext("2d", { alpha: false }) as CanvasRenderingContext2D;
    context.setTransform(width / view.width, 0, 0, height / view.height, 0, 0);
    context.fillStyle = css(BACKGROUND);
    context.fillRect(0, 0, view.width, view.height);
    if (!chip) return;
    for (const picture of detail?.view === view ? [detail] : [overview, detail]) {
      if (picture) context.drawImage(picture.image, ...toPixels(view, windowOf(picture.view)));
    }
    if (marks.net) {
      const pins = marks.net.terminals.flatMap(({ bounds }) => bounds ?? []);
      drawTerminals(context, view, pins, marks.net.wireMicrons + marks.net.vias > 0);
    }
    drawFaults(context, view, marks.faults, marks.chosen);
    drawScaleBar(context, view, chip.info.unitsPerMicron);
    const map = this.map();
    if (map && overview) drawMap(context, view, overview.image, map);
  }
}

/** Finer screens than this gain nothing that the eye can see. */
function pixelRatio(): number {
  return Math.min(devicePixelRatio, 2);
}

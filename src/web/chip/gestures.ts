// Turns the mouse, touch and keys into moves of a view. Positions are CSS pixels from the element's corner.

export interface GestureTarget {
  pan(dx: number, dy: number): void;
  /** About a point, or about the centre. */
  zoom(factor: number, at?: [x: number, y: number]): void;
  fit(): void;
  hover(at?: [x: number, y: number]): void;
  click(at: [x: number, y: number]): void;
}

export const ZOOM_STEP = 1.6;
const KEY_STEP = 80;
/** A press that moves less than this is a click. */
const SLOP = 4;

export function listenForGestures(surface: HTMLElement, target: GestureTarget): void {
  const pointers = new Map<number, [number, number]>();
  let travelled = 0;

  surface.onpointerdown = (event) => {
    surface.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    travelled = pointers.size > 1 || event.button !== 0 ? SLOP : 0;
  };
  surface.onpointermove = ({ pointerId, offsetX: x, offsetY: y }) => {
    const last = pointers.get(pointerId);
    if (!last) return target.hover([x, y]);
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    pointers.set(pointerId, [x, y]);
    travelled += Math.hypot(x - last[0], y - last[1]);
    target.pan((x - last[0]) / pointers.size, (y - last[1]) / pointers.size);
    if (!other) return;
    const gap = ([px, py]: number[]) => Math.max(1, Math.hypot(px - other[0], py - other[1]));
    target.zoom(gap([x, y]) / gap(last), [(x + other[0]) / 2, (y + other[1]) / 2]);
  };
  surface.onpointerup = (event) => {
    if (pointers.delete(event.pointerId) && travelled < SLOP) target.click([event.offsetX, event.offsetY]);
  };
  surface.onpointercancel = (event) => pointers.delete(event.pointerId);
  surface.onpointerleave = () => target.hover();
  surface.ondblclick = (event) => target.zoom(ZOOM_STEP ** 2, [event.offsetX, event.offsetY]);
  const onWheel = (event: WheelEvent) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 32);
    // A pinch on a touchpad arrives as small steps with the control key.
    const steps = Math.max(-1, Math.min(1, -pixels / (event.ctrlKey ? 50 : 200)));
    target.zoom(ZOOM_STEP ** steps, [event.offsetX, event.offsetY]);
  };
  surface.addEventListener("wheel", onWheel, { passive: false });

  const keys = new Map([
    ["ArrowLeft", () => target.pan(KEY_STEP, 0)],
    ["ArrowRight", () => target.pan(-KEY_STEP, 0)],
    ["ArrowUp", () => target.pan(0, KEY_STEP)],
    ["ArrowDown", () => target.pan(0, -KEY_STEP)],
    ["+", () => target.zoom(ZOOM_STEP)],
    ["=", () => target.zoom(ZOOM_STEP)],
    ["-", () => target.zoom(1 / ZOOM_STEP)],
    ["f", () => target.fit()],
    ["F", () => target.fit()],
  ]);
  document.addEventListener("keydown", (event) => {
    const move = keys.get(event.key);
    if (!move || !isShortcut(event) || surface.offsetParent === null) return;
    event.preventDefault();
    move();
  });
}

/** False for a key that belongs to a field or to the browser. */
export function isShortcut(event: KeyboardEvent): boolean {
  const isTyping = (event.target as Element).matches("input:not([type=checkbox]), select, textarea");
  return !(isTyping || event.ctrlKey || event.metaKey || event.altKey);
}

import { element } from "../dom.js";
import type { Figure } from "../worker/channels.js";

/** A titled figure, which is empty until its router is done. */
export class Card {
  readonly element: HTMLElement;
  private readonly facts = element("span", { className: "quiet" }, "working…");

  constructor(title: string, hint = "") {
    this.element = element("article", { ariaBusy: "true" }, element("h3", { title: hint }, title, this.facts));
  }

  show({ facts, svg, notes }: Figure): void {
    this.finish(facts);
    if (svg) {
      // The drawing code escapes every name, and the page's policy runs no script but its own.
      const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
      const frame = element("div", { className: "figure" }, picture);
      frame.onclick = (event) => enlarge(frame, picture, event);
      this.element.append(frame);
    }
    this.element.append(...notes.map((note) => element("p", { className: "quiet" }, note)));
  }

  fail(message: string): void {
    this.finish("");
    this.element.append(element("p", { className: "error" }, message));
  }

  private finish(facts: string): void {
    this.facts.textContent = facts;
    this.element.ariaBusy = "false";
  }
}

/** Switches between a picture that fits its card and a larger one, which scrolls to the place that was clicked. */
function enlarge(frame: HTMLElement, picture: HTMLElement, { clientX }: MouseEvent): void {
  const { left, width } = picture.getBoundingClientRect();
  const larger = Math.max(Number(picture.getAttribute("width")), 1.6 * width);
  picture.style.width = frame.classList.toggle("enlarged") ? `${larger}px` : "";
  frame.scrollLeft = ((clientX - left) / width) * larger - frame.clientWidth / 2;
}

/** While the pointer is on a net, the other nets fade in every figure. */
export function followNets(sheet: HTMLElement): void {
  sheet.onpointerover = ({ target }) => {
    const net = (target as Element).closest<SVGElement>("[data-net]")?.dataset.net;
    for (const group of sheet.querySelectorAll<SVGElement>("[data-net]")) {
      group.classList.toggle("faded", net !== undefined && group.dataset.net !== net);
    }
  };
}

// The layout and the panels that look into it: search, the chosen net, problems, and what is under the pointer.
import type { Box } from "../../model/geometry.js";
import type { Hit } from "../../render/chip/pick.js";
import { defaultStyle } from "../../render/chip/style.js";
import { coalesced } from "../coalesced.js";
import { byId, choice, closeButton, element } from "../dom.js";
import { counted, figure } from "../wording.js";
import { LayoutCanvas } from "./canvas.js";
import { isShortcut, listenForGestures, ZOOM_STEP } from "./gestures.js";
import type { OpenChip } from "./open-chip.js";
import type { Problem } from "./problems.js";
import { showKindSwitches, showLayerSwitches } from "./switches.js";

/** The most rows in a list. */
export const MOST_LISTED = 500;
/** How near the pointer must come to a wire, in CSS pixels. */
const REACH = 3;

export class Inspector {
  chip?: OpenChip;
  private readonly style = defaultStyle();
  private readonly canvas = new LayoutCanvas(byId("canvas"), this.style);
  private readonly searchField = byId<HTMLInputElement>("search");
  private pointer?: [x: number, y: number];

  constructor() {
    const { canvas, searchField } = this;
    listenForGestures(byId("canvas"), canvas);
    showKindSwitches(this.style, () => canvas.restyle());
    byId("zoom-in").onclick = () => canvas.zoom(ZOOM_STEP);
    byId("zoom-out").onclick = () => canvas.zoom(1 / ZOOM_STEP);
    byId("fit").onclick = () => canvas.fit();
    canvas.onHover = (at) => {
      this.pointer = at;
      this.describePointer();
    };
    canvas.onClick = async (at) => this.chooseNet((await this.pick(at))?.hits.find(({ net }) => net >= 0)?.net ?? -1);
    searchField.oninput = this.search;
    searchField.onkeydown = async ({ key }) => {
      if (key !== "Enter" || searchField.value.trim() === "") return;
      const best = (await this.findMatches())?.matches[0];
      if (best) this.zoomToNet(best.net);
    };
    document.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.chooseNet(-1);
      if (event.key !== "/" || !isShortcut(event)) return;
      event.preventDefault();
      searchField.select();
    });
  }

  /** Closes the chip before. `keepView` keeps its zoom and layers, as for the same chip once routed. */
  show(chip: OpenChip | undefined, keepView = false): void {
    const { style, canvas } = this;
    this.chip?.close();
    this.chip = chip;
    style.highlight = -1;
    if (!keepView) style.hiddenLayers = [];
    canvas.show(chip, keepView);
    showLayerSwitches(chip?.info.layers ?? [], style, () => canvas.restyle());
    byId("welcome").hidden = chip !== undefined;
    byId("net").hidden = true;
    this.searchField.value = "";
    this.searchField.disabled = !chip;
    byId("matches").replaceChildren();
    this.showProblems("");
    this.showWarnings(chip?.info.warnings ?? []);
  }

  showRegion(box: Box): void {
    this.canvas.zoomTo(box, 0);
  }

  showWarnings(warnings: string[]): void {
    byId("warnings").replaceChildren(...warnings.slice(0, MOST_LISTED).map((text) => element("li", {}, text)));
    byId("warnings-section").hidden = warnings.length === 0;
  }

  showProblems(summary: string, problems: Problem[] = [], tone: "quiet" | "good" | "bad" = "quiet"): void {
    const listed = problems.slice(0, MOST_LISTED);
    const rows = listed.map((problem) => {
      const tag = element("span", { className: problem.isFault ? "tag bad" : "tag" }, problem.kind);
      const row = choice(() => this.showProblem(problem, row), tag, " ", problem.message);
      return row;
    });
    const cut = problems.length > listed.length ? ` The first ${MOST_LISTED} are listed.` : "";
    Object.assign(byId("check-state"), { textContent: summary + cut, className: tone });
    byId("problems").replaceChildren(...rows);
    this.canvas.marks.faults = listed.filter(({ isFault }) => isFault).map(({ box }) => box);
    this.canvas.redraw();
  }

  private async showProblem({ net, box }: Problem, row: HTMLElement): Promise<void> {
    await this.chooseNet(net ?? -1);
    row.children[0].ariaCurrent = "true";
    this.zoomToMark(box);
  }

  private zoomToMark(box?: Box): void {
    this.canvas.marks.chosen = box;
    if (box) this.canvas.zoomTo(box);
  }

  private async zoomToNet(net: number): Promise<void> {
    await this.chooseNet(net);
    const bounds = this.canvas.marks.net?.bounds;
    if (bounds) this.canvas.zoomTo(bounds);
  }

  private async chooseNet(which: number | string): Promise<void> {
    const net = await this.chip?.ask((viewer) => viewer.net(which));
    byId("problems").querySelector("[aria-current]")?.removeAttribute("aria-current");
    this.canvas.marks = { ...this.canvas.marks, net, chosen: undefined };
    this.style.highlight = net?.net ?? -1;
    this.canvas.restyle();
    byId("net").hidden = !net;
    if (!net) return;
    const title = choice(() => this.zoomToNet(net.net), element("b", {}, net.name));
    title.title = net.name;
    title.append(closeButton("Clear the highlight", () => this.chooseNet(-1)));
    byId("net-name").replaceChildren(title);
    const facts = [counted(net.terminals.length, "pin"), `${figure(net.wireMicrons, 1)} µm`, counted(net.vias, "via")];
    byId("net-facts").textContent = facts.join(" · ");
    const terminals = net.terminals.slice(0, MOST_LISTED);
    byId("terminals").replaceChildren(
      ...terminals.map(({ name, bounds }) => choice(() => this.zoomToMark(bounds), name)),
    );
  }

  private async findMatches() {
    const text = this.searchField.value.trim();
    return text === "" ? undefined : this.chip?.ask((viewer) => viewer.search(text, MOST_LISTED));
  }

  private readonly search = coalesced(async () => {
    const found = await this.findMatches();
    const rows = found?.matches.map(({ net, name }) => choice(() => this.zoomToNet(net), name)) ?? [];
    if (found?.total === 0) rows.push(element("li", { className: "quiet" }, "No net has that in its name."));
    else if (found && found.total > rows.length) {
      rows.push(element("li", { className: "quiet" }, `and ${figure(found.total - rows.length)} more`));
    }
    byId("matches").replaceChildren(...rows);
  });

  private pick([x, y]: [number, number]) {
    return this.chip?.ask((viewer) => viewer.pick(x, y, REACH / this.canvas.view.scale, this.style));
  }

  private readonly describePointer = coalesced(async () => {
    const { pointer, chip } = this;
    const microns = chip && pointer?.map((units) => (units / chip.info.unitsPerMicron).toFixed(3));
    byId("position").textContent = microns ? `${microns.join(", ")} µm` : "";
    const found = pointer && (await this.pick(pointer));
    const usage = found?.usage === undefined ? [] : [`${Math.round(100 * found.usage)}% of tracks in use`];
    byId("under-pointer").textContent = [...usage, ...(found?.hits.map(describe) ?? [])].join("  │  ");
  });
}

function describe({ kind, name, netName }: Hit): string {
  return `${kind} ${name}${netName === undefined ? "" : `, net ${netName}`}`;
}
